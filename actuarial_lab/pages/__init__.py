"""Markdown as HTML that needs no network, in one shared style."""

"""The one place that says which release this is. The build reads it too."""

VERSION = "1.1.0"

"""Insurance mathematics to teach and learn with.

The public names are those of this top level, listed in ``__init__.pyi``. Every module below it is private.
Names load on first use, so that importing the package costs neither matplotlib nor ipywidgets.
"""

import lazy_loader as _lazy_loader

from .version import VERSION as __version__  # noqa: F401

__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)

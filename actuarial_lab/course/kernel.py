"""The one kernel of the lab: the Python that the lab is installed in."""

from jupyter_client.kernelspec import KernelSpecManager
from traitlets import default


class OwnPythonOnly(KernelSpecManager):
    """Ignores installed kernels, since a user's own "python3" would lack the package."""

    @default("kernel_dirs")
    def _kernel_dirs_default(self) -> list[str]:
        return []

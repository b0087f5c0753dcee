import pytest

import actuarial_lab as al

from . import MODULE_OF


@pytest.fixture(params=MODULE_OF)
def problem(request):
    return al.problem(request.param)

from pathlib import Path

from tests.api.surface import surface

# Its two arguments were of private types, so no script that kept to public names could call it.
NEVER_PUBLIC = "Result("


def test_all_that_was_released_is_still_there(tmp_path):
    released = Path(__file__).with_name("released.txt").read_text("utf-8").splitlines()
    present = set(surface(tmp_path))
    assert [line for line in released if line not in present and not line.startswith(NEVER_PUBLIC)] == []

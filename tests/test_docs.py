import geometry
from tests.reference_page import PAGE, page


def test_the_reference_is_current_and_complete():
    text = PAGE.read_text("utf-8")
    assert text == page(), "Run: python -m tests.reference_page"
    assert [name for name in geometry.__all__ if f"\n- `{name}" not in text] == []

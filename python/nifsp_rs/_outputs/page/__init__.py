"""A plan as one HTML file, and its picture in a notebook.

`document` puts page.html, style/, script/ and the plan's `data` together. `still` is what shows
where no script runs.
"""

from .document import check_possible, is_page, page_text
from .still import still_html

__all__ = ["check_possible", "is_page", "page_text", "still_html"]

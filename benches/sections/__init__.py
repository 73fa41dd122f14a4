"""One module for each section. Its `report` measures what is not yet saved, and yields blocks of Markdown."""

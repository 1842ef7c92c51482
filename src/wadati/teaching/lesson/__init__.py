"""The interactive lesson: the data that it starts from, and the page that shows them."""

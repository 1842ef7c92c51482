"""A sketch as a web page. ``common`` holds the scripts that the lesson uses too."""

"""Files in, files out. The public names are those of the ``wadati`` package itself."""

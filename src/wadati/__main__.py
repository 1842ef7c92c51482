"""``python -m wadati`` is the ``wadati`` command."""

from wadati.cli.app import run

if __name__ == "__main__":
    run()

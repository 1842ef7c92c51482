"""The derivations, by subject. Importing a module registers its entries, in the order shown."""

from importlib import import_module

from wadati.proofs.results.entries import ENTRIES

for _subject in ("times", "circles", "networks", "flattening", "layers", "rays", "depths", "rock"):
    import_module(f"{__name__}.{_subject}")

__all__ = ["ENTRIES"]

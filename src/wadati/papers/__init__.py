"""The five source papers: their tables, their values recomputed, and their figures redrawn.

The names are ``wadati-1925``, ``honma-1941``, ``sagisaka-takehana-1935``, ``kawasumi-honma-1935``
and ``masatsuka-1949``. Their velocity models come from :func:`wadati.load_model`.
"""

from wadati.io.paper_tables import Correction, Table, list_tables, load_table
from wadati.papers.catalogue import compare
from wadati.papers.comparison import Comparison
from wadati.papers.reproduction import reproduce

__all__ = ["Comparison", "Correction", "Table", "compare", "list_tables", "load_table", "reproduce"]

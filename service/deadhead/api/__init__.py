"""HTTP: JSON → schema → dataclasses → `method` → result → schema → JSON."""

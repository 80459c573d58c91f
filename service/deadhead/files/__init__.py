"""Bytes to tables, tables to curves and register rows, and results to CSV and XLSX."""

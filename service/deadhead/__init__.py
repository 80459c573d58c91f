"""How high the pressure goes when a centrifugal pump runs against a shut discharge."""

__version__ = "1.2.0"

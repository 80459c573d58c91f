"""PDF pages to pictures, and to the curves that they seem to hold."""

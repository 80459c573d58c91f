"""PDF pages to pictures, and to proposals of the head curves on them."""

"""The schemas: marshmallow, and nothing of Flask. `http` and `routes` serve them."""

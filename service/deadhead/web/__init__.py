"""For people: the calculator page, the calculation sheet and the API browser."""

"""What every route shares: bodies, uploads, problems, taking turns, the contract."""

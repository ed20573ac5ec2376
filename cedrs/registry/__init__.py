"""Districts, reservoirs, sites, species and gears, and what is known of them."""

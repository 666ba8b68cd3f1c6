"""What the work orders and the parts' lives say: rates, trends and wear."""

"""The life-cycle cost: cash flows, the comparison and its sensitivity."""

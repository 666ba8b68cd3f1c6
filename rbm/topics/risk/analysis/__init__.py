"""From the experts' answers to the ranking: keys and numbers, no words."""

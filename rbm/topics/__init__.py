"""From a study to its results, a module per step of the chain. Results carry keys and numbers, no words."""

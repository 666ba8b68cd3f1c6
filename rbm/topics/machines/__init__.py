"""Each machine as a whole: what every earlier topic says of it, and what new orders have changed."""

"""The tasks that people have written down, which the HAZOP adds to and the strategies and the plan build on."""

"""The criticality models as one study has them, and the points that its assets are given."""

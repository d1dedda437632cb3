"""The two ways to many distances, searches and a hierarchy, and the choice between them."""

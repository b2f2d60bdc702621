"""Problems that users define, in their own files and notebooks."""

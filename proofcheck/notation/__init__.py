"""From text in the paper's notation to terms, and back."""

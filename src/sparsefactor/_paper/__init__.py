"""The paper's two theorems, as it states them."""

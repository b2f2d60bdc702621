"""Jobs on machines: each α, β and γ is written once here, and they combine."""

"""What every problem is made of: fields, instances, answers, claims and errors."""

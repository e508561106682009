"""What follows from the records: times, charges, breaks and costs."""

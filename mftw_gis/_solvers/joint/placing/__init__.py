"""Where a customer, a parcel or a trip can go, and at what cost."""

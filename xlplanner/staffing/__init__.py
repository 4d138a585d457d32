"""Works out the people required from a forecast of volumes."""

from xlplanner.staffing.required import Need, required, service_with, staff

__all__ = ["Need", "required", "service_with", "staff"]

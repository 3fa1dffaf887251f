"""Files for other programs: spreadsheets, GIS and navigation devices."""

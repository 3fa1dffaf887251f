"""A driver's sheet for a phone: one HTML file for each truck, which needs no server."""

from trbot.report.phone.sheet_html import phone_sheet, phone_sheet_name, phone_sheets, phone_sheets_zip

__all__ = ["phone_sheet", "phone_sheet_name", "phone_sheets", "phone_sheets_zip"]

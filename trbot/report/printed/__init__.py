"""Pictures and the PDF, drawn with Matplotlib and fpdf2: no browser and no network."""

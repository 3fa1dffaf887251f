"""Amounts as they read in a sentence."""


def money(amount: float, currency: str) -> str:
    """Such as "€1,204", "€3.50" or "SEK 12"."""
    return priced(f"{amount:,.0f}" if abs(amount) >= 20 else f"{amount:,.2f}".removesuffix(".00"), currency)


def priced(figure: str, currency: str) -> str:
    return f"{currency} {figure}" if currency[-1:].isalpha() else f"{currency}{figure}"


def share(part: float, whole: float) -> str:
    percent = 100 * part / whole if whole else 100
    return f"{percent:.0f}%" if percent >= 9.95 else f"{percent:.1f}%"


def orders(count: int, kind: str = "") -> str:
    """Such as "1 order" or "3 late orders"."""
    return " ".join(filter(None, [f"{count:,}", kind, "order" if count == 1 else "orders"]))

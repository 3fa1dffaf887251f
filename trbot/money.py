"""Writing an amount of money, the same way in sentences, tables and charts."""

_CENTS_BELOW = 20  # a brief amount from this size up is written without its cents


def money(amount: float, currency: str, *, brief: bool = False) -> str:
    """The amount with its currency, such as "€1,204.50" or "SEK 12.00".

    `brief` is for a sentence: it drops the cents from 20 up, and where they are zero ("€1,204", "€3.50", "SEK 12").
    """
    size = abs(amount)
    figure = f"{size:,.0f}" if brief and size >= _CENTS_BELOW else f"{size:,.2f}"
    sign = "-" if round(amount, 2) < 0 else ""
    return sign + priced(figure.removesuffix(".00") if brief else figure, currency)


def priced(figure: str, currency: str) -> str:
    """A figure that is already written, behind its currency. A code such as "SEK" gets a space, and a sign none."""
    return f"{currency} {figure}" if currency[-1:].isalpha() else f"{currency}{figure}"

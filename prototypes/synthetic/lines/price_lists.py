"""What the rows of receipts, menus, accounts and tables of contents say."""

from prototypes.synthetic.lines.line_texts import LEADER, Texts

_TOTALS = (
    "합계",
    "소계",
    "부가세",
    "과세물품가액",
    "받은금액",
    "거스름돈",
    "할인",
    "카드결제",
    "수량",
)
_MEASURES = ("{}0g", "{}00g", "{}00g", "{}kg", "{}00ml", "{}.5L", "{}인분", "{}개입", "{}ea")
_CURRENCIES = ("{}", "{}", "{}", "{}원", "{}원", "₩{}", "₩ {}")
_SIGNED = ("{}", "{}", "{}", "-{}", "-{}", "△{}", "▲{}", "▼{}", "({})", "+{}", "-")


def receipt_row(texts: Texts) -> str:
    """Return an item, with or without its price and count, and an amount; or only the numbers."""
    random = texts.random
    price, count = _price(texts), random.choice((1, 1, 1, 1, 2, 2, 3, random.randint(4, 12)))
    amount = random.choices(("{:,}", "-{:,}", "{}", "0"), (16, 2, 1, 1))[0].format(price * count)
    numbers = [f"{price:,}", str(count), amount][random.randrange(3) :]
    total = random.choice(("", " ")).join(random.choice(_TOTALS))
    rows = [_item(texts), *numbers], numbers, [total, amount], [random.choice(numbers)]
    return (" " * random.randint(1, 3)).join(random.choices(rows, (4, 3, 2, 1))[0])


def menu_row(texts: Texts) -> str:
    """Return a dish and its price, or a heading and its page. A leader often joins them."""
    random = texts.random
    price = random.choice(_CURRENCIES).format(f"{_price(texts):,}")
    page, thousands = str(random.randint(1, 350)), str(random.randint(10, 99) / 10)
    number = random.choices((price, page, thousands), (7, 2, 1))[0]
    row = [_item(texts), random.choice((LEADER, LEADER, " ")), number]
    # The line finder may have cut the row at either end of its leader.
    return "".join(random.choices((row, row[1:], row[:2]), (6, 2, 1))[0]).strip(" ")


def account_row(texts: Texts) -> str:
    """Return a report's figures. A triangle or brackets stand for minus, and a dash for none."""
    random = texts.random
    figures = (
        random.choice(("{:,.0f}", "{:,.0f}", "{:,.1f}", "{:,.2f}")).format(
            10 ** random.uniform(-0.5, 6)
        )
        for _ in range(random.randint(1, 4))
    )
    return " ".join(random.choice(_SIGNED).format(figure) for figure in figures)


def _price(texts: Texts) -> int:
    random = texts.random
    return int(10 ** random.uniform(0.3, 3)) * random.choice((10, 100, 100, 500, 1000))


def _item(texts: Texts) -> str:
    random = texts.random
    name = texts.word()[: random.randint(2, 5)]
    if random.random() < 0.3:
        measure = random.choice(_MEASURES).format(random.randint(1, 9))
        return name[:3] + random.choice(("{}", " {}", "({})")).format(measure)
    return " ".join(name[:3]) if random.random() < 0.15 else name

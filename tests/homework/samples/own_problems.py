"""A teacher's own problems, with answers that can be checked in the head."""

import actuarial_lab as al

deposit = al.Problem(
    id="deposit",
    title="A deposit grows",
    statement="What does [[amount]] UAH grow to in [[years|year]] at $i = [[i]]$?",
    givens={
        "amount": al.Given(1000, "Deposit", 500, 5000, 100, "UAH"),
        "years": al.Given(10, "Term", 2, 30, 1, "years", whole=True),
        "i": al.Given(0.05, "Interest rate", 0.01, 0.15, 0.005, "%"),
    },
    solve=lambda g: {"growth": (1 + g.i) ** g.years, "balance": g.amount * (1 + g.i) ** g.years},
    answers={"balance": al.Answer("Final balance", "UAH")},
    steps=["The balance grows by the factor $(1 + i)^{[[years]]} = [[growth]]$."],
    hints=["Interest earns interest."],
    mistakes=[
        al.Mistake(
            r"That is simple interest: $1 + in$ in place of $(1 + i)^{n}$ (slip #1, ~ common).",
            balance=lambda g: g.amount * (1 + g.i * g.years),
        )
    ],
    readings=[al.Reading("interest is paid in advance.", balance=lambda g: g.amount / (1 - g.i) ** g.years)],
)

claims = al.Problem(
    id="claims",
    title="Claims / policies",
    statement=r"One policy in [[n]] has a claim of [[size]] UAH, so $q = \frac{1}{[[n]]} < 1$. There is no premium.",
    givens={"n": al.Given(4, "Policies", 3, 12, 1, whole=True), "size": al.Given(1100, "Claim", 1100, 9900, 100)},
    solve=lambda g: {"q": 1 / g.n, "profit": -g.size / g.n, "rare": "yes" if g.n > 7 else "no", "cost": "size*x/n"},
    answers={
        "q": al.Answer("Chance of a claim", "%", within=(0, 1)),
        "profit": al.Answer("Mean profit", "UAH", within=(-1e9, 1e9)),
        "rare": al.Answer("Is the chance below 13%?", choices=("yes", "no")),
        "cost": al.Answer("Mean cost of x policies", variables={"x": (1, 50)}),
    },
    steps=[r"The mean loss is $[[size]] \cdot [[q]]$."],
    mistakes=[al.Mistake("Those are the odds, $\\frac{q}{1 - q}$ #2 ~.", q=lambda g: 1 / (g.n - 1))],
)

"""Read the result of a check."""


def slips(result):
    frame = result.to_frame()
    wrong = frame[frame.outcome == "differs"]
    return list(zip(wrong.indicator, wrong.year, wrong.cause, strict=True))


def outcomes(result):
    return set(result.to_frame().outcome)

"""Reading back what a figure holds, without drawing it."""


def lines(figure):
    """Each line's points, by its label."""
    return {
        line.get_label(): [tuple(point) for point in line.get_xydata().tolist()]
        for line in figure.axes[0].lines
    }


def legend_labels(figure):
    return [text.get_text() for legend in figure.legends for text in legend.texts]


def has_whole_ticks(axis):
    return all(tick == round(tick) for tick in axis.get_majorticklocs())

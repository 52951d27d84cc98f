from matplotlib.figure import Figure

from hybridkit.widgets.drawing.axes import KeptAxes


def test_a_legend_is_kept_only_while_it_would_look_the_same():
    ax = Figure().add_subplot(axes_class=KeptAxes)

    def legend_of(**look):
        ax.wipe()
        assert ax.legend_key is None
        ax.plot([1, 2], label="line", **look)
        return ax.legend()

    first = legend_of(color="red")
    assert legend_of(color="red") is first
    assert first.get_visible()
    assert legend_of(color="blue").get_lines()[0].get_color() == "blue"

{% import "parts.qml" as q %}
{% call q.style("id", labels=false) %}
<renderer-v2 type="RuleRenderer">
<rules key="all">
{% for hub, _ in areas %}{{ q.rule(loop.index, hub, '"id" = ' ~ hub | quoted) }}{% endfor %}
</rules>
<symbols>
{% for _, color in areas %}
{# Areas overlap, so the fill is faint and the outline tells them apart. #}
<symbol type="fill" name="{{ loop.index }}">
{{ q.layer("SimpleFill", {"color": (color ~ "1c") | rgba, "outline_color": color | rgba, "outline_width": 0.5,
                          "joinstyle": "round"}) }}
</symbol>
{% endfor %}
</symbols>
</renderer-v2>
{% endcall %}

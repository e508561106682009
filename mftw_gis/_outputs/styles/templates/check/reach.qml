{% import "parts.qml" as q %}
{% call q.style("id", labels=false) %}
<renderer-v2 type="RuleRenderer">
<rules key="all">
{% for hub in areas %}{{ q.rule(loop.index, hub.id, '"id" = ' ~ hub.id | quoted) }}{% endfor %}
</rules>
<symbols>
{% for hub in areas %}
<symbol type="fill" name="{{ loop.index }}">
{{ q.layer("SimpleFill", {"color": (hub.color ~ alpha) | rgba, "outline_color": hub.color | rgba,
                          "outline_width": 0.5, "joinstyle": "round"}) }}
</symbol>
{% endfor %}
</symbols>
</renderer-v2>
{% endcall %}

{% import "parts.qml" as q %}
{% call q.style("id") %}
<renderer-v2 type="RuleRenderer">
<rules key="all">
{{ q.rule("useful", "Hub", "reachable > 0") }}
{{ q.rule("useless", "Hub that reaches nobody", "reachable = 0") }}
</rules>
<symbols>
{{ q.marker("useful", "triangle", 5.5, "#1a1a1a", "#1a1a1a", 0.45, by_field=true) }}
{{ q.marker("useless", "triangle", 4.6, "#ffffff", "#1a1a1a", 0.45) }}
</symbols>
</renderer-v2>
{{ q.names("#1a1a1a") }}
{% endcall %}

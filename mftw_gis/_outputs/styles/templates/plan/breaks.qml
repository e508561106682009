{% import "parts.qml" as q %}
{% call q.style("vehicle", "start_at", "end_at", labels=false) %}
{# A ring, so that the stop or hub where the break is taken shows through it. #}
{{ q.single(q.marker("0", "hexagon", 8.4, "#ffffff00", "#8e44ad", 0.7)) }}
{% endcall %}

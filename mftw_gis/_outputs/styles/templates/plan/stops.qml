{% import "parts.qml" as q %}
{% call q.style("place", "arrive_at", "leave_at") %}
<renderer-v2 type="RuleRenderer">
<rules key="all">
{{ q.rule("van", "Delivery by van", "role = 'customer' AND kind = 'ev'") }}
{{ q.rule("truck", "Delivery by truck", "role = 'customer' AND kind = 'cv'") }}
</rules>
<symbols>
{{ q.marker("van", "circle", 2 if stops < 1000 else 1.3, "#1f77b4", width=0.2, by_field=true) }}
{{ q.marker("truck", "square", 2, truck, width=0.2) }}
</symbols>
</renderer-v2>
{# Numbered badges wherever there is room; in all but a small plan, only once the map is zoomed in. #}
<labeling type="simple">
<settings>
<text-style fieldName="if(role = 'customer', trip || '.' || seq, NULL)" isExpression="1" fontSize="7" fontWeight="-1" textColor="255,255,255,255">
<background shapeDraw="1" shapeType="0" shapeSizeType="0" shapeSizeX="0.8" shapeSizeY="0.3" shapeSizeUnit="MM"
            shapeRadiiX="1.5" shapeRadiiY="1.5" shapeRadiiUnit="MM"
            shapeFillColor="{{ truck | rgba }}" shapeBorderColor="255,255,255,255" shapeBorderWidth="0.25" shapeBorderWidthUnit="MM"/>
</text-style>
<placement placement="1" quadOffset="4" priority="3"/>
<rendering drawLabels="1" obstacle="0" scaleVisibility="{{ (stops > 60) | int }}" scaleMin="0" scaleMax="{{ 70000 if stops < 1000 else 15000 }}"/>
<dd_properties>{{ q.overrides("ShapeFillColor", bold=true) }}</dd_properties>
</settings>
</labeling>
{% endcall %}

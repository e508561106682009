"""The parameters that describe a case, and the request that their values make."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsFeatureRequest,
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
)

from ..core.catalogue import (
    FORM_SETTINGS,
    HUB_CHOICES,
    HUBS,
    MAIN_SETTINGS,
    PLACES,
    PRICES,
    ROAD_FILES,
    ROADS,
    STRAIGHT_LINES,
    VEHICLES,
    ZONES,
    Field,
    Role,
    Setting,
)
from ..core.jobs import Request, project_name
from ..core.snapshot import Table, road_file_of
from ..errors import JobError

Source = QgsProcessing.SourceType
Number = QgsProcessingParameterNumber.Type
ROLES = (*PLACES, VEHICLES, ROADS, ZONES)


def case_parameters(
    searches: bool, hubs: bool = True, prices: bool = False
) -> list[QgsProcessingParameterDefinition]:
    """A field's parameter is named as CUSTOMERS_DEMAND, and a setting's as MAX_HUBS."""
    layer = QgsProcessingParameterFeatureSource
    roles = [role for role in ROLES if hubs or role is not HUBS]
    settings = {
        s.name: _setting_parameter(s)
        for s in (*FORM_SETTINGS, *(PRICES if prices else ()))
        if (searches or s.group != "Search") and (hubs or s.name not in HUB_CHOICES)
    }
    more = QgsProcessingParameterString(
        "SETTINGS", "More settings, one a line", multiLine=True, optional=True
    )
    return [
        *(
            layer(role.name.upper(), role.label, [Source.TypeVector], optional=role is HUBS)
            for role in roles
            if role in PLACES
        ),
        layer("VEHICLES", VEHICLES.label, [Source.TypeVector], optional=True),
        layer("ROADS", "Streets from a layer", [Source.TypeVectorLine], optional=True),
        QgsProcessingParameterFile("ROAD_FILE", "Streets from a file", optional=True, fileFilter=ROAD_FILES),
        QgsProcessingParameterBoolean("STRAIGHT", "Straight lines instead of streets", False),
        layer("ZONES", "Zones that ban vehicles", [Source.TypeVectorPolygon], optional=True),
        *(settings[name] for name in MAIN_SETTINGS if name in settings),
        *(_advanced(parameter) for name, parameter in settings.items() if name not in MAIN_SETTINGS),
        *(_advanced(_field_parameter(role, field)) for role in roles for field in role.fields),
        _advanced(more),
    ]


def request_from(
    algorithm: QgsProcessingAlgorithm, values: dict[str, Any], context: QgsProcessingContext
) -> Request:
    request = Request(
        name=project_name(context.project()), needs_hubs=algorithm.parameterDefinition("HUBS") is not None
    )
    for role in ROLES:
        if values.get(role.name.upper()):
            request.tables[role.name] = table_from(algorithm, values, role.name.upper(), context)
        for field in role.fields:
            if column := algorithm.parameterAsString(values, f"{role.name}_{field.name}".upper(), context):
                request.fields[f"{role.name}.{field.name}"] = column
    for setting in (*FORM_SETTINGS, *PRICES):
        if text := _setting_text(setting, algorithm, values, context):
            request.settings[setting.name] = text
    _add_streets(request, algorithm, values, context)
    request.add_settings(algorithm.parameterAsString(values, "SETTINGS", context))
    if HUBS.name not in request.tables and not request.can_do_without_hubs():
        raise JobError("Give a layer of HUBS, or MAX_HUBS=0 to plan with trucks only.")
    return request


def _setting_parameter(setting: Setting) -> QgsProcessingParameterDefinition:
    name, title = setting.name.upper(), setting.title
    if setting.type == "choice":
        default = list(setting.choices).index(setting.default) if setting.default else None
        parameter = QgsProcessingParameterEnum(
            name, title, list(setting.choices.values()), defaultValue=default, optional=default is None
        )
    elif setting.type == "flag":
        parameter = QgsProcessingParameterBoolean(name, title, setting.default)
    elif setting.type == "file":
        parameter = QgsProcessingParameterFile(name, title, optional=True)
    elif setting.is_amount:
        kind = Number.Integer if setting.type == "whole" else Number.Double
        bounds = {"minValue": setting.least, "maxValue": setting.most}
        bounds = {key: bound for key, bound in bounds.items() if bound is not None}
        parameter = QgsProcessingParameterNumber(name, title, kind, optional=True, **bounds)
    else:
        parameter = QgsProcessingParameterString(name, title, optional=True)
    parameter.setHelp(setting.help)
    return parameter


def _setting_text(
    setting: Setting, algorithm: QgsProcessingAlgorithm, values: dict[str, Any], context: QgsProcessingContext
) -> str:
    """Empty where the parameter is as it starts, so that SETTINGS may state it instead."""
    name = setting.name.upper()
    if algorithm.parameterDefinition(name) is None:
        return ""
    text = algorithm.parameterAsString(values, name, context)
    if text and setting.type == "choice":
        text = list(setting.choices)[algorithm.parameterAsEnum(values, name, context)]
        return "" if text == setting.default else text
    if setting.type == "flag":
        is_on = algorithm.parameterAsBoolean(values, name, context)
        return "" if is_on == setting.default else str(is_on).lower()
    return text


def _add_streets(
    request: Request, algorithm: QgsProcessingAlgorithm, values: dict[str, Any], context: QgsProcessingContext
) -> None:
    road_file = algorithm.parameterAsFile(values, "ROAD_FILE", context)
    straight = algorithm.parameterAsBoolean(values, "STRAIGHT", context)
    if bool(road_file) + straight + ("roads" in request.tables) > 1:
        raise JobError("Give one source of streets: a layer, a file or straight lines.")
    if "roads" in request.tables and not isinstance(values["ROADS"], QgsProcessingFeatureSourceDefinition):
        layer = algorithm.parameterAsVectorLayer(values, "ROADS", context)
        road_file = None if layer is None else road_file_of(layer)
    if road_file or straight:
        request.tables.pop("roads", None)
        request.settings["roads"] = road_file or STRAIGHT_LINES


def table_from(
    algorithm: QgsProcessingAlgorithm, values: dict[str, Any], name: str, context: QgsProcessingContext
) -> Table:
    source = algorithm.parameterAsSource(values, name, context)
    if source is None:
        raise JobError(algorithm.invalidSourceError(values, name))
    # Processing would stop at a faulty shape, or skip it unseen. The engine mends it or names it.
    source.setInvalidGeometryCheck(QgsFeatureRequest.InvalidGeometryCheck.GeometryNoCheck)
    return Table(source.sourceName(), source.fields(), source.wkbType(), source.sourceCrs(), source)


def _field_parameter(role: Role, field: Field) -> QgsProcessingParameterDefinition:
    parameter = QgsProcessingParameterField(
        f"{role.name}_{field.name}".upper(),
        f"{role.label}: {field.title}",
        parentLayerParameterName=role.name.upper(),
        optional=True,
    )
    parameter.setHelp(field.help)
    return parameter


def _advanced(parameter: QgsProcessingParameterDefinition) -> QgsProcessingParameterDefinition:
    parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
    return parameter

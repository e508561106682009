"""The fields of depots, hubs and customers."""

from mftw_gis._model.fields.common import (
    COORDINATES,
    FIXED_COST_NAMES,
    HOURS,
    NUMBERED,
    id_field,
    service_field,
)
from mftw_gis._model.fields.field import Field, Layer, joined

DEPOTS = Layer(
    "depots",
    "Depots",
    geometry="Point",
    names="depot warehouses warehouse cd cds cdc cdcs distributioncentres distributioncenters",
    fields=(
        id_field(joined("depot warehouse", NUMBERED) + "|| name depot depotname | featureid"),
        *COORDINATES,
        *HOURS,
        service_field("Time for loading.", 0),
    ),
)

HUBS = Layer(
    "hubs",
    "Hubs",
    geometry="Point",
    names="hub satellites satellite microhubs microdepots candidatehubs intermediatedepots",
    fields=(
        id_field(joined("hub satellite site", NUMBERED) + "|| name hub hubname satellite | featureid"),
        *COORDINATES,
        *HOURS,
        service_field("Time for unloading, once a drop.", 15),
        Field(
            "capacity",
            "Load a day",
            "The most that passes through it in a day.",
            unit="load",
            names="throughput dailycapacity",
            is_limit=True,
        ),
        Field(
            "storage",
            "Load at once",
            "The most that it holds at one time.",
            unit="load",
            names="storagecapacity",
            is_limit=True,
        ),
        Field(
            "max_evs",
            "Most vans",
            "Vans that can be based there.",
            type="whole",
            names="maxvans maxvehicles | vans evs",
            is_limit=True,
        ),
        Field(
            "chargers",
            "Chargers",
            "Vans that can charge at one time.",
            type="whole",
            names="numchargers chargercount chargepoints chargingpoints",
            is_limit=True,
        ),
        Field(
            "charger_kw",
            "Charger power",
            "The power of each charger, or level1, level2, level3 or dc.",
            unit="kW",
            names="chargerpower chargingpower chargerlevel | charger power kw",
            default=11,
        ),
        Field(
            "fixed_cost",
            "Cost if used",
            "The cost of using it for the day.",
            unit="money",
            names=FIXED_COST_NAMES + " | rent cost",
        ),
    ),
)

CUSTOMERS = Layer(
    "customers",
    "Customers",
    geometry="Point",
    names="customer orders order deliveries stops clients shipments jobs kunden auftrage",
    fields=(
        id_field(
            joined("order stop delivery shipment parcel job tracking", NUMBERED)
            + "auftrag auftragsnr auftragsnummer | order reference ref | "
            + joined("customer client", NUMBERED)
            + "kundennr | name customer customername client kunde nombre nom | featureid"
        ),
        *COORDINATES,
        *HOURS,
        service_field("Time at the door.", 3),
        Field(
            "demand",
            "Load",
            "The order's load.",
            unit="load",
            names=joined("_ order total gross delivery parcel", "weight")
            + "load quantity qty parcels packages pallets neededamount deliveryquantity deliveryquantities "
            "deliveryquantity1 gewicht menge peso poids demanda kg units pieces | amount",
            default=1,
        ),
        Field(
            "volume",
            "Volume",
            "The order's size.",
            unit="volume",
            names="vol cube cbm m3 ordervolume totalvolume volumen",
        ),
        Field(
            "date",
            "Date",
            "The day of delivery.",
            type="date",
            names="deliverydate deliveryday servicedate plandate lieferdatum liefertag | datum fecha",
            in_template=False,
        ),
    ),
)

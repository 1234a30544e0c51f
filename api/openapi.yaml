openapi: 3.1.0
info:
  title: Dewline
  version: "1"
  license: {name: MIT, identifier: MIT}
  description: |
    Early warning of damp for museums, archives and libraries.

    Send a token as `Authorization: Bearer TOKEN`, or as the password of Basic authentication. Each operation's
    `x-access` names the scope that it needs; `admin` may do everything, and among tokens it alone may `edit`. The
    dashboard's users have a session cookie instead: a viewer may `read`, and an editor may `edit` too. An account
    that is limited to a loan or to some spaces gets a 403 from the operations that would show it more, and a period
    that it asks for is cut to its dates.

    Keys carry their unit. This description gives the metric keys: `units=imperial` turns `temperature_c` into
    `temperature_f`, and `units=si` into `temperature_k`. A value that is not known is absent or null, never 0.
    An unknown query parameter or body field is a 400. Later releases may add fields, and will remove none.

    Any request body may be sent with `Content-Encoding: gzip`. A route's limit then holds for the unpacked body too.
security:
  - bearer: []
  - basic: []
  - session: []

paths:
  /v1/uplinks:
    post:
      tags: [Ingest]
      summary: Take a network server's message
      description: |
        The server is recognised by the message's shape. Joins, repeats and payloads that yield nothing get a 204 too.
        A 204 means that the uplink is on disk. Up to 1 MiB. Any query parameter is allowed.
      x-access: ingest
      parameters:
        - {name: event, in: query, description: ChirpStack's kind of event, schema: {type: string}}
      requestBody: {$ref: "#/components/requestBodies/NetworkServerMessage"}
      responses:
        "204": {description: Stored}
        default: {$ref: "#/components/responses/Problem"}
  /v1/uplinks/{path}:
    post:
      tags: [Ingest]
      summary: Take a network server's message, on any path below
      x-access: ingest
      parameters:
        - {name: path, in: path, required: true, description: Ignored; may hold slashes, schema: {type: string}}
      requestBody: {$ref: "#/components/requestBodies/NetworkServerMessage"}
      responses:
        "204": {description: Stored}
        default: {$ref: "#/components/responses/Problem"}
  /v1/readings:
    post:
      tags: [Ingest]
      summary: Store readings from any source, all or nothing
      description: Unknown sensors are created. A second reading for the same second only fills missing quantities. Up to 16 MiB. While too many large bodies are under way, the answer is 503.
      x-access: ingest
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: array, items: {$ref: "#/components/schemas/PostedReading"}}
      responses:
        "200":
          description: On disk
          content:
            application/json:
              schema:
                type: object
                required: [stored, duplicates]
                properties:
                  stored: {type: integer}
                  duplicates: {type: integer, description: Readings that brought nothing new}
                  failed_reads: {type: integer, description: "Readings whose temperature and RH were left out, being both 0 or both 1. Only if there were any"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/diagnostics:
    get:
      tags: [Ingest]
      summary: List the last 20 refused bodies, AWS's confirmation tokens and simulated uplinks
      x-access: admin
      responses:
        "200":
          description: Newest first
          content:
            application/json:
              schema:
                type: object
                required: [refused_bodies, aws_confirmations, simulated_uplinks]
                properties:
                  refused_bodies:
                    type: array
                    items:
                      type: object
                      required: [time, detail, body]
                      properties:
                        time: {$ref: "#/components/schemas/Time"}
                        detail: {type: string}
                        body: {type: string, description: "Up to 4 kB, with secrets removed"}
                  aws_confirmations:
                    type: array
                    items:
                      type: object
                      required: [time, detail, token]
                      properties:
                        time: {$ref: "#/components/schemas/Time"}
                        detail: {type: string}
                        token: {type: string}
                  simulated_uplinks:
                    type: array
                    description: Test messages from The Things Stack, which are not stored as readings
                    items:
                      type: object
                      required: [time, detail, sensor]
                      properties:
                        time: {$ref: "#/components/schemas/Time"}
                        detail: {type: string}
                        sensor: {type: string, description: The id that its readings would have}
        default: {$ref: "#/components/responses/Problem"}

  /v1/sensors:
    get:
      tags: [Sensors]
      summary: List the sensors
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/units"}
      responses:
        "200":
          description: By id
          content:
            application/json:
              schema:
                type: object
                required: [sensors]
                properties:
                  sensors: {type: array, items: {$ref: "#/components/schemas/Sensor"}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Sensors]
      summary: Create a sensor before its first uplink
      x-access: admin
      requestBody:
        required: true
        content:
          application/json:
            schema:
              allOf:
                - {$ref: "#/components/schemas/SensorSettings"}
                - {type: object, required: [id], properties: {id: {type: string, description: A DevEUI or a slug}}}
      responses:
        "201": {$ref: "#/components/responses/Sensor"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/sensors/{id}:
    parameters:
      - {$ref: "#/components/parameters/sensor"}
    get:
      tags: [Sensors]
      summary: Show a sensor
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/units"}
      responses:
        "200": {$ref: "#/components/responses/Sensor"}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      tags: [Sensors]
      summary: Change a sensor's settings
      description: |
        Null puts a setting's default back. Changing `model`, `field_map` or `sample_interval_s` decodes the kept uplinks
        again before the answer, and replaces the readings that they gave before.
      x-access: admin
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/SensorSettings"}
      responses:
        "200": {$ref: "#/components/responses/Sensor"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Sensors]
      summary: Delete a sensor with all its readings
      description: This cannot be undone. To keep the history, set `retired` instead.
      x-access: admin
      responses:
        "204": {description: Deleted}
        default: {$ref: "#/components/responses/Problem"}
  /v1/sensors/{id}/gaps:
    get:
      tags: [Radio]
      summary: List the readings that did not arrive on time, and what has become of them
      description: By default over the last 30 days, and at most over 400. One lost reading is a gap too.
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/sensor"}
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
      responses:
        "200":
          description: Oldest first
          content:
            application/json:
              schema:
                type: object
                required: [from, to, gap_count, gaps]
                properties:
                  from: {$ref: "#/components/schemas/Time"}
                  to: {$ref: "#/components/schemas/Time"}
                  gap_count: {type: integer}
                  gaps: {type: array, description: "The newest 10,000", items: {$ref: "#/components/schemas/Gap"}}
        default: {$ref: "#/components/responses/Problem"}
  /v1/sensors/{id}/health:
    get:
      tags: [Sensors]
      summary: Show how the sensor itself is doing
      description: By default over the last 30 days. Lists hold their newest 1,000 items.
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/sensor"}
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/units"}
      responses:
        "200":
          description: The sensor's health
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Health"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/sensors/{id}/uplinks:
    get:
      tags: [Sensors]
      summary: List recent uplinks, and what became of each
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/sensor"}
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 50}}
      responses:
        "200":
          description: Newest first
          content:
            application/json:
              schema:
                type: object
                required: [uplinks]
                properties:
                  uplinks: {type: array, items: {$ref: "#/components/schemas/Uplink"}}
        default: {$ref: "#/components/responses/Problem"}
  /v1/sensors/{id}/decoded-values:
    get:
      tags: [Sensors]
      summary: List the values in a sensor's recent decoded objects, to make a field map from
      x-access: admin
      parameters:
        - {$ref: "#/components/parameters/sensor"}
      responses:
        "200":
          description: From the last 20 uplinks, each value at its newest
          content:
            application/json:
              schema: {$ref: "#/components/schemas/DecodedValues"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/sensors/{id}/decode:
    post:
      tags: [Sensors]
      summary: Decode the kept uplinks again, and replace the readings that they gave
      x-access: admin
      parameters:
        - {$ref: "#/components/parameters/sensor"}
      responses:
        "200": {$ref: "#/components/responses/Sensor"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/models:
    get:
      tags: [Sensors]
      summary: List the sensor models whose payloads Dewline decodes
      x-access: read
      responses:
        "200":
          description: The models
          content:
            application/json:
              schema:
                type: object
                required: [models]
                properties:
                  models:
                    type: array
                    items:
                      type: object
                      required: [name, description]
                      properties: {name: {type: string}, description: {type: string}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/sensors/{id}/readings:
    get:
      tags: [Readings]
      summary: Read a sensor's readings, or their buckets
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/sensor"}
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/every"}
        - {$ref: "#/components/parameters/points"}
        - {$ref: "#/components/parameters/tz"}
        - {$ref: "#/components/parameters/units"}
        - {$ref: "#/components/parameters/fields"}
        - {$ref: "#/components/parameters/format"}
        - {$ref: "#/components/parameters/notes"}
      responses:
        "200": {$ref: "#/components/responses/Series"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/sensors/{id}/risk:
    parameters:
      - {$ref: "#/components/parameters/sensor"}
    get:
      tags: [Risk]
      summary: Assess a sensor's risk
      description: |
        By default over the 365 days up to the newest reading, and by the materials and guidelines of its space.
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/units"}
        - {$ref: "#/components/parameters/guideline"}
        - {$ref: "#/components/parameters/materials"}
        - {$ref: "#/components/parameters/use"}
        - {$ref: "#/components/parameters/vtt_class"}
        - {$ref: "#/components/parameters/activation_energy"}
        - {$ref: "#/components/parameters/light_sensitivity"}
        - {$ref: "#/components/parameters/light_budget"}
      responses:
        "200": {$ref: "#/components/responses/Risk"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/sensors/{id}/risk/series:
    parameters:
      - {$ref: "#/components/parameters/sensor"}
    get:
      tags: [Risk]
      summary: Chart each model over time for a sensor
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/units"}
        - {$ref: "#/components/parameters/guideline"}
        - {$ref: "#/components/parameters/materials"}
        - {$ref: "#/components/parameters/use"}
        - {$ref: "#/components/parameters/vtt_class"}
        - {$ref: "#/components/parameters/activation_energy"}
        - {$ref: "#/components/parameters/light_sensitivity"}
        - {$ref: "#/components/parameters/light_budget"}
        - {$ref: "#/components/parameters/step"}
        - {$ref: "#/components/parameters/warmer_by"}
        - {$ref: "#/components/parameters/hold_rh_min"}
        - {$ref: "#/components/parameters/hold_rh_max"}
        - {$ref: "#/components/parameters/temperature_factor"}
      responses:
        "200": {$ref: "#/components/responses/RiskSeries"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/sensors/{id}/what-if:
    parameters:
      - {$ref: "#/components/parameters/sensor"}
    get:
      tags: [Risk]
      summary: Compare a sensor's risk with what it would have been
      description: |
        Give at least one of `warmer_by`, `hold_rh_min` and `hold_rh_max`.
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/units"}
        - {$ref: "#/components/parameters/guideline"}
        - {$ref: "#/components/parameters/materials"}
        - {$ref: "#/components/parameters/use"}
        - {$ref: "#/components/parameters/vtt_class"}
        - {$ref: "#/components/parameters/activation_energy"}
        - {$ref: "#/components/parameters/light_sensitivity"}
        - {$ref: "#/components/parameters/light_budget"}
        - {$ref: "#/components/parameters/warmer_by"}
        - {$ref: "#/components/parameters/hold_rh_min"}
        - {$ref: "#/components/parameters/hold_rh_max"}
        - {$ref: "#/components/parameters/temperature_factor"}
      responses:
        "200": {$ref: "#/components/responses/WhatIf"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/sensors/{id}/advice:
    parameters:
      - {$ref: "#/components/parameters/sensor"}
    get:
      tags: [Risk]
      summary: Advise on airing, heating and unwrapping from a sensor's present air
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/target_rh"}
        - {$ref: "#/components/parameters/outdoor"}
        - {$ref: "#/components/parameters/outdoor_t"}
        - {$ref: "#/components/parameters/outdoor_rh"}
        - {$ref: "#/components/parameters/units"}
      responses:
        "200": {$ref: "#/components/responses/Advice"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/spaces/{id}/risk:
    parameters:
      - {$ref: "#/components/parameters/space"}
    get:
      tags: [Risk]
      summary: Assess a space's risk
      description: |
        By default over the 365 days up to the newest reading, and by the materials and guidelines of the space.
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/units"}
        - {$ref: "#/components/parameters/guideline"}
        - {$ref: "#/components/parameters/materials"}
        - {$ref: "#/components/parameters/use"}
        - {$ref: "#/components/parameters/vtt_class"}
        - {$ref: "#/components/parameters/activation_energy"}
        - {$ref: "#/components/parameters/light_sensitivity"}
        - {$ref: "#/components/parameters/light_budget"}
      responses:
        "200": {$ref: "#/components/responses/Risk"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/spaces/{id}/risk/series:
    parameters:
      - {$ref: "#/components/parameters/space"}
    get:
      tags: [Risk]
      summary: Chart each model over time for a space
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/units"}
        - {$ref: "#/components/parameters/guideline"}
        - {$ref: "#/components/parameters/materials"}
        - {$ref: "#/components/parameters/use"}
        - {$ref: "#/components/parameters/vtt_class"}
        - {$ref: "#/components/parameters/activation_energy"}
        - {$ref: "#/components/parameters/light_sensitivity"}
        - {$ref: "#/components/parameters/light_budget"}
        - {$ref: "#/components/parameters/step"}
        - {$ref: "#/components/parameters/warmer_by"}
        - {$ref: "#/components/parameters/hold_rh_min"}
        - {$ref: "#/components/parameters/hold_rh_max"}
        - {$ref: "#/components/parameters/temperature_factor"}
      responses:
        "200": {$ref: "#/components/responses/RiskSeries"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/spaces/{id}/what-if:
    parameters:
      - {$ref: "#/components/parameters/space"}
    get:
      tags: [Risk]
      summary: Compare a space's risk with what it would have been
      description: |
        Give at least one of `warmer_by`, `hold_rh_min` and `hold_rh_max`.
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/units"}
        - {$ref: "#/components/parameters/guideline"}
        - {$ref: "#/components/parameters/materials"}
        - {$ref: "#/components/parameters/use"}
        - {$ref: "#/components/parameters/vtt_class"}
        - {$ref: "#/components/parameters/activation_energy"}
        - {$ref: "#/components/parameters/light_sensitivity"}
        - {$ref: "#/components/parameters/light_budget"}
        - {$ref: "#/components/parameters/warmer_by"}
        - {$ref: "#/components/parameters/hold_rh_min"}
        - {$ref: "#/components/parameters/hold_rh_max"}
        - {$ref: "#/components/parameters/temperature_factor"}
      responses:
        "200": {$ref: "#/components/responses/WhatIf"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/spaces/{id}/buffering:
    parameters:
      - {$ref: "#/components/parameters/space"}
    get:
      tags: [Risk]
      summary: Tell how well a case buffers the RH of the space around it
      description: |
        By default over the last 365 days of its readings. A figure is null where the readings cannot tell.
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/units"}
        - {name: min_rh_pct, in: query, description: "The band that its gel should hold. By default that of its guidelines, loans and materials, or else 40 to 60", schema: {type: number, minimum: 0, maximum: 100}}
        - {name: max_rh_pct, in: query, schema: {type: number, minimum: 0, maximum: 100}}
      responses:
        "200":
          description: The findings, and the daily means that they rest on
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Buffering"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/spaces/{id}/strategies:
    parameters:
      - {$ref: "#/components/parameters/space"}
    get:
      tags: [Risk]
      summary: Compare ways of controlling a space's climate, by their risks and their costs
      description: |
        By default over the last 365 days of its readings. Energy is an estimate that no meter has checked. It is null
        without the space's volume, air change and heat loss, and without outdoor data for half of its readings.
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/units"}
        - {$ref: "#/components/parameters/guideline"}
        - {name: min_rh_pct, in: query, description: What the humidifier holds, schema: {type: number, minimum: 0, maximum: 100, default: 40}}
        - {name: max_rh_pct, in: query, description: What the heating and the dehumidifier hold, schema: {type: number, minimum: 1, maximum: 100, default: 60}}
        - {name: min_t, in: query, description: "Conservation heating keeps the space this warm. In `units`; by default 5 °C", schema: {type: number}}
        - {name: max_t, in: query, description: "Conservation heating goes no further. In `units`; by default 22 °C", schema: {type: number}}
        - {name: heated, in: query, description: "Whether the space was heated. By default a guess from its readings. With this and `humidity_controlled` both false, no outdoor data is needed", schema: {type: boolean}}
        - {name: humidity_controlled, in: query, description: Whether it was dried or humidified. By default a guess, schema: {type: boolean}}
        - {name: volume_m3, in: query, description: "This and the next two replace the space's own", schema: {type: number, minimum: 0.001, maximum: 1000000}}
        - {name: air_changes_per_h, in: query, schema: {type: number, minimum: 0.001, maximum: 50}}
        - {name: heat_loss_w_k, in: query, schema: {type: number, minimum: 0, maximum: 1000000}}
        - {name: heater, in: query, description: By default electric, schema: {$ref: "#/components/schemas/Heater"}}
        - {name: electricity_price, in: query, description: "Of a kWh, in any currency", schema: {type: number, minimum: 0, default: 0.3}}
        - {name: gas_price, in: query, description: "Of a kWh, in the same currency", schema: {type: number, minimum: 0, default: 0.08}}
        - {name: electricity_co2_kg_kwh, in: query, schema: {type: number, minimum: 0, maximum: 2, default: 0.25}}
        - {name: drying_kwh_kg, in: query, description: What the dehumidifier uses to remove a kilogram of water, schema: {type: number, minimum: 0.1, maximum: 10, default: 1}}
      responses:
        "200":
          description: Each strategy over the same period
          content:
            application/json:
              schema: {$ref: "#/components/schemas/StrategyComparison"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/spaces/{id}/advice:
    parameters:
      - {$ref: "#/components/parameters/space"}
    get:
      tags: [Risk]
      summary: Advise on airing, heating and unwrapping from a space's present air
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/target_rh"}
        - {$ref: "#/components/parameters/outdoor"}
        - {$ref: "#/components/parameters/outdoor_t"}
        - {$ref: "#/components/parameters/outdoor_rh"}
        - {$ref: "#/components/parameters/units"}
      responses:
        "200": {$ref: "#/components/responses/Advice"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/spaces/{id}/forecast:
    parameters:
      - {$ref: "#/components/parameters/space"}
    get:
      tags: [Risk]
      summary: Forecast a space's next seven days
      description: It is fitted on all the readings and the weather that have been stored. No forecast is ever among the readings, or in an export or a report
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/units"}
      responses:
        "200":
          description: The forecast
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Forecast"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/spaces/{id}/weather:
    parameters:
      - {$ref: "#/components/parameters/space"}
    get:
      tags: [Weather]
      summary: The outdoor hours of a space's site, past and coming
      description: |
        Each hour is an outdoor sensor's or, where none reported, the weather service's, corrected for its bias. Without
        `from`, they begin a week ago. At most 100,000 are given without `points`.
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {name: points, in: query, description: Gives at most this many means of several hours, schema: {type: integer, minimum: 1, maximum: 100000}}
        - {$ref: "#/components/parameters/units"}
      responses:
        "200":
          description: The hours that are known
          content: {application/json: {schema: {$ref: "#/components/schemas/Weather"}}}
        default: {$ref: "#/components/responses/Problem"}
  /v1/spaces/{id}/weather/refresh:
    parameters:
      - {$ref: "#/components/parameters/space"}
    post:
      tags: [Weather]
      summary: Fetch the weather of a space's site now, with its history
      description: |
        A forecast that the service's rules say is still good is not asked for again. The answer is 409 if the site has
        no coordinates, and 503 if the forecast could not be fetched. What was stored before stays.
      x-access: edit
      parameters:
        - {$ref: "#/components/parameters/units"}
      responses:
        "200":
          description: The past week and the coming one
          content: {application/json: {schema: {$ref: "#/components/schemas/Weather"}}}
        default: {$ref: "#/components/responses/Problem"}
  /v1/weather:
    get:
      tags: [Weather]
      summary: The weather service, and what would be sent to it
      x-access: admin
      responses:
        "200":
          description: As configured. Nothing is sent until a space has coordinates, or a place is searched for
          content: {application/json: {schema: {$ref: "#/components/schemas/WeatherService"}}}
        default: {$ref: "#/components/responses/Problem"}
  /v1/weather/places:
    get:
      tags: [Weather]
      summary: Find a town's coordinates
      description: The name is sent to the weather service. The answer is 409 if that has no search.
      x-access: admin
      parameters:
        - {name: name, in: query, required: true, description: A town or a postal code, schema: {type: string}}
      responses:
        "200":
          description: At most ten places, from GeoNames (CC BY 4.0)
          content:
            application/json:
              schema:
                type: object
                required: [places]
                properties:
                  places: {type: array, items: {$ref: "#/components/schemas/FoundPlace"}}
        default: {$ref: "#/components/responses/Problem"}
  /v1/calc:
    get:
      tags: [Calculator]
      summary: Work out the dew point, and more
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/t"}
        - {$ref: "#/components/parameters/rh"}
        - {$ref: "#/components/parameters/surface"}
        - {$ref: "#/components/parameters/wind"}
        - {$ref: "#/components/parameters/t_accuracy"}
        - {$ref: "#/components/parameters/rh_accuracy"}
        - {$ref: "#/components/parameters/formula"}
        - {$ref: "#/components/parameters/units"}
      responses:
        "200": {$ref: "#/components/responses/Calculation"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/calc/table:
    get:
      tags: [Calculator]
      summary: Tabulate dew point and margin
      description: |
        By default from -45 to 60 °C and from 1 to 100 %RH. An axis has at most 250 values.
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/t_min"}
        - {$ref: "#/components/parameters/t_max"}
        - {$ref: "#/components/parameters/t_step"}
        - {$ref: "#/components/parameters/rh_min"}
        - {$ref: "#/components/parameters/rh_max"}
        - {$ref: "#/components/parameters/rh_step"}
        - {$ref: "#/components/parameters/formula"}
        - {$ref: "#/components/parameters/units"}
      responses:
        "200": {$ref: "#/components/responses/Table"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/calc/advice:
    get:
      tags: [Calculator]
      summary: Advise on airing, heating and unwrapping for given air
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/t"}
        - {$ref: "#/components/parameters/rh"}
        - {$ref: "#/components/parameters/target_rh"}
        - {$ref: "#/components/parameters/outdoor_t"}
        - {$ref: "#/components/parameters/outdoor_rh"}
        - {$ref: "#/components/parameters/units"}
      responses:
        "200": {$ref: "#/components/responses/Advice"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/today:
    get:
      tags: [Alerts]
      summary: Show what needs someone now, the most urgent first
      description: |
        The unresolved alerts, with those of one cause as one item. A condition that has held for months is left to
        `/v1/review`, unless it is critical or has got worse. An empty `items` is good news only if `status` is `all_clear`.
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/units"}
        - {$ref: "#/components/parameters/tz"}
      responses:
        "200":
          description: At most ten items
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Today"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/review:
    get:
      tags: [Risk]
      summary: Compare each room's year with the year before, hazard by hazard
      x-access: read
      parameters:
        - name: year
          in: query
          description: A calendar year that is over. By default, the 365 days up to last midnight, or up to the day on which the room's readings end
          schema: {type: integer, minimum: 1900}
        - {$ref: "#/components/parameters/units"}
        - {$ref: "#/components/parameters/tz"}
      responses:
        "200":
          description: Worst first, and rooms with no readings last
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Review"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/overview:
    get:
      tags: [Risk]
      summary: Show every space and sensor, worst first
      description: |
        By default each is judged over the 365 days up to its own newest reading, so read `state` beside `level`.
        Then a `leak` makes `level` risk too. Outdoor sensors and retired ones come last.
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/units"}
      responses:
        "200": {$ref: "#/components/responses/Overview"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/spaces:
    get:
      tags: [Spaces]
      summary: List the spaces
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/units"}
      responses:
        "200": {$ref: "#/components/responses/Spaces"}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Spaces]
      summary: Create a space
      x-access: edit
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/SpaceSettings"}
      responses:
        "201": {$ref: "#/components/responses/Space"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/spaces/{id}:
    parameters:
      - {$ref: "#/components/parameters/space"}
    get:
      tags: [Spaces]
      summary: Show a space
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/units"}
      responses:
        "200": {$ref: "#/components/responses/Space"}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      tags: [Spaces]
      summary: Change a space's settings
      description: |
        Null puts a setting's default back. The settings hold for the past too.
      x-access: edit
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/SpaceSettings"}
      responses:
        "200": {$ref: "#/components/responses/Space"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Spaces]
      summary: Delete a space
      description: |
        Its placements, guidelines, exclusions and notes go with it. Its sensors keep their readings. It is refused while it is an object's location.
      x-access: admin
      responses:
        "204": {description: Deleted}
        default: {$ref: "#/components/responses/Problem"}
  /v1/spaces/{id}/readings:
    parameters:
      - {$ref: "#/components/parameters/space"}
    get:
      tags: [Readings]
      summary: Read a space's readings, or their buckets
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/every"}
        - {$ref: "#/components/parameters/points"}
        - {$ref: "#/components/parameters/tz"}
        - {$ref: "#/components/parameters/units"}
        - {$ref: "#/components/parameters/fields"}
        - {$ref: "#/components/parameters/format"}
        - {$ref: "#/components/parameters/notes"}
      responses:
        "200": {$ref: "#/components/responses/Series"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/materials:
    get:
      tags: [Spaces]
      summary: List the kinds of material
      x-access: read
      responses:
        "200": {$ref: "#/components/responses/Materials"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/spaces/{id}/placements:
    parameters:
      - {$ref: "#/components/parameters/space"}
    get:
      tags: [Spaces]
      summary: List the sensors that have been in a space
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
      responses:
        "200": {$ref: "#/components/responses/Placements"}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Spaces]
      summary: Put a sensor in a space, move it there, or replace another with it
      description: |
        Unless the placement is `shared`, the sensor leaves where it was, and goes back there at `to`.
      x-access: edit
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/PlacementSettings"}
      responses:
        "201": {$ref: "#/components/responses/Placement"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/spaces/{id}/placements/{number}:
    parameters:
      - {$ref: "#/components/parameters/space"}
      - {$ref: "#/components/parameters/number"}
    patch:
      tags: [Spaces]
      summary: End or correct a placement
      description: If it is a move or a replacement, the placement that it ended follows its new dates.
      x-access: edit
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/PlacementSettings"}
      responses:
        "200": {$ref: "#/components/responses/Placement"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Spaces]
      summary: Delete a placement that was a mistake
      description: |
        A placement that it had ended goes on again. The sensor keeps its readings. To take a sensor out of a space,
        set `to` instead.
      x-access: admin
      responses:
        "204": {description: Deleted}
        default: {$ref: "#/components/responses/Problem"}
  /v1/sensors/{id}/placements:
    parameters:
      - {$ref: "#/components/parameters/sensor"}
    get:
      tags: [Spaces]
      summary: List where a sensor has been
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
      responses:
        "200": {$ref: "#/components/responses/Placements"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/spaces/{id}/supplies:
    parameters:
      - {$ref: "#/components/parameters/space"}
    get:
      tags: [Spaces]
      summary: List which sensor supplied which of a space's readings
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
      responses:
        "200":
          description: Earliest first
          content:
            application/json:
              schema:
                type: object
                required: [supplies]
                properties:
                  supplies: {type: array, items: {$ref: "#/components/schemas/Supply"}}
        default: {$ref: "#/components/responses/Problem"}
  /v1/spaces/{id}/dependents:
    parameters:
      - {$ref: "#/components/parameters/space"}
    get:
      tags: [Deleting]
      summary: List what depends on a space
      x-access: admin
      responses:
        "200": {$ref: "#/components/responses/Dependents"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/sensors/{id}/dependents:
    parameters:
      - {$ref: "#/components/parameters/sensor"}
    get:
      tags: [Deleting]
      summary: List what depends on a sensor
      x-access: admin
      responses:
        "200": {$ref: "#/components/responses/Dependents"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/spaces/{id}/placements/{number}/dependents:
    parameters:
      - {$ref: "#/components/parameters/space"}
      - {$ref: "#/components/parameters/number"}
    get:
      tags: [Deleting]
      summary: List what depends on a placement
      x-access: admin
      responses:
        "200": {$ref: "#/components/responses/Dependents"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/guidelines/{name}/dependents:
    parameters:
      - {name: name, in: path, required: true, schema: {type: string}}
    get:
      tags: [Deleting]
      summary: List what depends on a guideline
      x-access: admin
      responses:
        "200": {$ref: "#/components/responses/Dependents"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/imports/{id}/dependents:
    parameters:
      - {name: id, in: path, required: true, schema: {type: integer}}
    get:
      tags: [Deleting]
      summary: List what depends on an import
      x-access: admin
      responses:
        "200": {$ref: "#/components/responses/Dependents"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/destinations/{id}/dependents:
    parameters:
      - {name: id, in: path, required: true, schema: {type: integer}}
    get:
      tags: [Deleting]
      summary: List what depends on a destination
      x-access: admin
      responses:
        "200": {$ref: "#/components/responses/Dependents"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/mail-server/dependents:
    get:
      tags: [Deleting]
      summary: List what depends on the mail server
      x-access: admin
      responses:
        "200": {$ref: "#/components/responses/Dependents"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/guidelines:
    get:
      tags: [Guidelines]
      summary: List the published guidelines and your own
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/units"}
      responses:
        "200": {$ref: "#/components/responses/Guidelines"}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Guidelines]
      summary: Store a guideline of your own
      x-access: edit
      parameters:
        - {$ref: "#/components/parameters/units"}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/GuidelineDefinition"}
      responses:
        "201": {$ref: "#/components/responses/Guideline"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/guidelines/{name}:
    parameters:
      - {$ref: "#/components/parameters/guidelineName"}
    get:
      tags: [Guidelines]
      summary: Show a guideline
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/units"}
      responses:
        "200": {$ref: "#/components/responses/Guideline"}
        default: {$ref: "#/components/responses/Problem"}
    put:
      tags: [Guidelines]
      summary: Replace a guideline of your own
      description: |
        Spaces keep the limits that were applied to them. Apply it again to use the new ones.
      x-access: edit
      parameters:
        - {$ref: "#/components/parameters/units"}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/GuidelineDefinition"}
      responses:
        "200": {$ref: "#/components/responses/Guideline"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Guidelines]
      summary: Delete a guideline of your own
      description: |
        Spaces keep the limits that were applied to them.
      x-access: admin
      responses:
        "204": {description: Deleted}
        default: {$ref: "#/components/responses/Problem"}
  /v1/spaces/{id}/guidelines:
    parameters:
      - {$ref: "#/components/parameters/space"}
    get:
      tags: [Guidelines]
      summary: List a space's guidelines
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/units"}
      responses:
        "200": {$ref: "#/components/responses/SubjectGuidelines"}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Guidelines]
      summary: Apply a guideline to a space
      description: |
        It takes over from the space's earlier guideline for its period. A loan's limits hold beside the space's.
      x-access: edit
      parameters:
        - {$ref: "#/components/parameters/units"}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/GuidelineSettings"}
      responses:
        "201": {$ref: "#/components/responses/AppliedGuideline"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/spaces/{id}/guidelines/{number}:
    parameters:
      - {$ref: "#/components/parameters/space"}
      - {$ref: "#/components/parameters/number"}
    patch:
      tags: [Guidelines]
      summary: Change when a guideline applies
      x-access: edit
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/PeriodSettings"}
      responses:
        "200": {$ref: "#/components/responses/AppliedGuideline"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Guidelines]
      summary: Undo the applying of a guideline
      x-access: admin
      responses:
        "204": {description: Deleted}
        default: {$ref: "#/components/responses/Problem"}
  /v1/sensors/{id}/guidelines:
    parameters:
      - {$ref: "#/components/parameters/sensor"}
    get:
      tags: [Guidelines]
      summary: List the guidelines of the spaces that a sensor has been in
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/units"}
      responses:
        "200": {$ref: "#/components/responses/SubjectGuidelines"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/objects:
    get:
      tags: [Objects and loans]
      summary: List the objects
      x-access: read
      parameters:
        - {name: space, in: query, description: Only those that are now in this space or within it, schema: {type: string}}
        - {$ref: "#/components/parameters/units"}
      responses:
        "200":
          description: The objects, by id
          content:
            application/json:
              schema: {type: object, required: [objects], properties: {objects: {type: array, items: {$ref: "#/components/schemas/CollectionObject"}}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Objects and loans]
      summary: Create an object
      x-access: edit
      parameters:
        - {$ref: "#/components/parameters/units"}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ObjectSettings"}
      responses:
        "201":
          description: The object
          content:
            application/json:
              schema: {$ref: "#/components/schemas/CollectionObject"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/objects/{id}:
    parameters:
      - {$ref: "#/components/parameters/object"}
    get:
      tags: [Objects and loans]
      summary: Show an object
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/units"}
      responses:
        "200":
          description: The object, with its latest reading
          content:
            application/json:
              schema: {$ref: "#/components/schemas/CollectionObject"}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      tags: [Objects and loans]
      summary: Change an object
      x-access: edit
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ObjectSettings"}
      responses:
        "200":
          description: The object
          content:
            application/json:
              schema: {$ref: "#/components/schemas/CollectionObject"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Objects and loans]
      summary: Delete an object
      description: |
        Its locations go with it, and it is taken out of its loans.
      x-access: admin
      responses:
        "204": {description: Deleted}
        default: {$ref: "#/components/responses/Problem"}
  /v1/objects/{id}/locations:
    parameters:
      - {$ref: "#/components/parameters/object"}
    get:
      tags: [Objects and loans]
      summary: List where an object has been
      x-access: read
      responses:
        "200":
          description: The locations, earliest first
          content:
            application/json:
              schema: {type: object, required: [locations], properties: {locations: {type: array, items: {$ref: "#/components/schemas/ObjectLocation"}}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Objects and loans]
      summary: Move an object, or record where it was
      description: |
        It needs `space`. A location with no end lasts until the next begins. After one with an end, the object has no
        location, unless an earlier one has a later end.
      x-access: edit
      parameters:
        - {$ref: "#/components/parameters/units"}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/LocationSettings"}
      responses:
        "201":
          description: The location
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ObjectLocation"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/objects/{id}/locations/{number}:
    parameters:
      - {$ref: "#/components/parameters/object"}
      - {$ref: "#/components/parameters/number"}
    patch:
      tags: [Objects and loans]
      summary: Correct a location
      description: |
        The location on the other side of a move follows its corrected date.
      x-access: edit
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/LocationSettings"}
      responses:
        "200":
          description: The location
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ObjectLocation"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Objects and loans]
      summary: Undo a move
      x-access: edit
      responses:
        "204": {description: Deleted}
        default: {$ref: "#/components/responses/Problem"}
  /v1/objects/{id}/readings:
    get:
      tags: [Readings]
      summary: Read an object's readings, or their buckets
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/object"}
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/every"}
        - {$ref: "#/components/parameters/points"}
        - {$ref: "#/components/parameters/tz"}
        - {$ref: "#/components/parameters/units"}
        - {$ref: "#/components/parameters/fields"}
        - {$ref: "#/components/parameters/format"}
        - {$ref: "#/components/parameters/notes"}
      responses:
        "200": {$ref: "#/components/responses/Series"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/objects/{id}/risk:
    parameters:
      - {$ref: "#/components/parameters/object"}
    get:
      tags: [Risk]
      summary: Assess an object's risk
      description: |
        By default over the 365 days up to the newest reading, and by its own materials and loans, and the guidelines of its spaces.
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/units"}
        - {$ref: "#/components/parameters/guideline"}
        - {$ref: "#/components/parameters/materials"}
        - {$ref: "#/components/parameters/use"}
        - {$ref: "#/components/parameters/vtt_class"}
        - {$ref: "#/components/parameters/activation_energy"}
        - {$ref: "#/components/parameters/light_sensitivity"}
        - {$ref: "#/components/parameters/light_budget"}
      responses:
        "200": {$ref: "#/components/responses/Risk"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/objects/{id}/risk/series:
    parameters:
      - {$ref: "#/components/parameters/object"}
    get:
      tags: [Risk]
      summary: Chart each model over time for an object
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/units"}
        - {$ref: "#/components/parameters/guideline"}
        - {$ref: "#/components/parameters/materials"}
        - {$ref: "#/components/parameters/use"}
        - {$ref: "#/components/parameters/vtt_class"}
        - {$ref: "#/components/parameters/activation_energy"}
        - {$ref: "#/components/parameters/light_sensitivity"}
        - {$ref: "#/components/parameters/light_budget"}
        - {$ref: "#/components/parameters/step"}
        - {$ref: "#/components/parameters/warmer_by"}
        - {$ref: "#/components/parameters/hold_rh_min"}
        - {$ref: "#/components/parameters/hold_rh_max"}
        - {$ref: "#/components/parameters/temperature_factor"}
      responses:
        "200": {$ref: "#/components/responses/RiskSeries"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/objects/{id}/what-if:
    parameters:
      - {$ref: "#/components/parameters/object"}
    get:
      tags: [Risk]
      summary: Compare an object's risk with what it would have been
      description: |
        Give at least one of `warmer_by`, `hold_rh_min` and `hold_rh_max`.
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/units"}
        - {$ref: "#/components/parameters/guideline"}
        - {$ref: "#/components/parameters/materials"}
        - {$ref: "#/components/parameters/use"}
        - {$ref: "#/components/parameters/vtt_class"}
        - {$ref: "#/components/parameters/activation_energy"}
        - {$ref: "#/components/parameters/light_sensitivity"}
        - {$ref: "#/components/parameters/light_budget"}
        - {$ref: "#/components/parameters/warmer_by"}
        - {$ref: "#/components/parameters/hold_rh_min"}
        - {$ref: "#/components/parameters/hold_rh_max"}
        - {$ref: "#/components/parameters/temperature_factor"}
      responses:
        "200": {$ref: "#/components/responses/WhatIf"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/objects/{id}/guidelines:
    parameters:
      - {$ref: "#/components/parameters/object"}
    get:
      tags: [Guidelines]
      summary: List the guidelines of the spaces that an object has been in, and those of its loans
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/units"}
      responses:
        "200": {$ref: "#/components/responses/SubjectGuidelines"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/objects/{id}/light:
    parameters:
      - {$ref: "#/components/parameters/object"}
    get:
      tags: [Objects and loans]
      summary: Give an object's dose of light, and the date on which it must rest
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/units"}
      responses:
        "200":
          description: The dose
          content:
            application/json:
              schema: {$ref: "#/components/schemas/LightDose"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/objects/{id}/move:
    parameters:
      - {$ref: "#/components/parameters/object"}
    get:
      tags: [Objects and loans]
      summary: Show the step in climate that a move would be
      x-access: read
      parameters:
        - {name: space, in: query, required: true, description: Where it would go, schema: {type: string}}
        - {name: from_space, in: query, description: By default where it is now, schema: {type: string}}
        - {$ref: "#/components/parameters/units"}
      responses:
        "200":
          description: The step
          content:
            application/json:
              schema: {$ref: "#/components/schemas/MovePreview"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/loans:
    get:
      tags: [Objects and loans]
      summary: List the loans
      description: |
        A guideline that was applied to a space under a loan's name is one of them.
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/units"}
      responses:
        "200":
          description: The loans, earliest first
          content:
            application/json:
              schema: {type: object, required: [loans], properties: {loans: {type: array, items: {$ref: "#/components/schemas/Loan"}}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Objects and loans]
      summary: Create a loan
      description: |
        It needs a name. Its terms hold wherever its objects are, within its dates.
      x-access: edit
      parameters:
        - {$ref: "#/components/parameters/units"}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/LoanSettings"}
      responses:
        "201":
          description: The loan
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Loan"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/loans/{id}:
    parameters:
      - {$ref: "#/components/parameters/loan"}
    get:
      tags: [Objects and loans]
      summary: Show a loan
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/units"}
      responses:
        "200":
          description: The loan
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Loan"}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      tags: [Objects and loans]
      summary: Change a loan
      description: |
        The terms hold for its past too.
      x-access: edit
      parameters:
        - {$ref: "#/components/parameters/units"}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/LoanSettings"}
      responses:
        "200":
          description: The loan
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Loan"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Objects and loans]
      summary: Delete a loan
      description: |
        Its objects stay.
      x-access: admin
      responses:
        "204": {description: Deleted}
        default: {$ref: "#/components/responses/Problem"}
  /v1/loans/{id}/compliance:
    parameters:
      - {$ref: "#/components/parameters/loan"}
    get:
      tags: [Objects and loans]
      summary: Show how a loan's terms have been kept
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/units"}
      responses:
        "200":
          description: One for each object, and for the space that it was applied to
          content:
            application/json:
              schema: {type: object, required: [subjects], properties: {subjects: {type: array, items: {$ref: "#/components/schemas/LoanOutcome"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /v1/loans/{id}/suitable-rooms:
    parameters:
      - {$ref: "#/components/parameters/loan"}
    get:
      tags: [Objects and loans]
      summary: Find the rooms that met a loan's terms in the same months last year
      description: |
        By default the period is the loan's dates, or the first year of them, in the last year in which they are over.
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/units"}
      responses:
        "200":
          description: Every room and case, the best first
          content:
            application/json:
              schema: {$ref: "#/components/schemas/RoomSurvey"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/loans/{id}/evidence:
    parameters:
      - {$ref: "#/components/parameters/loan"}
    get:
      tags: [Objects and loans]
      summary: Give one room's evidence for a facilities report
      description: |
        By default the period is the loan's dates, or the first year of them, in the last year in which they are over.
      x-access: read
      parameters:
        - {name: space, in: query, required: true, schema: {type: string}}
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/units"}
        - {$ref: "#/components/parameters/format"}
      responses:
        "200":
          description: The figures. CSV has a row for each month
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Evidence"}
            text/csv: {}
        default: {$ref: "#/components/responses/Problem"}

  /v1/calibrations/due:
    get:
      tags: [Calibration]
      summary: List the calibrations that are due, soonest first
      description: |
        Only the newest calibration of each sensor and quantity counts, and none of a retired sensor.
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/dueBy"}
        - {$ref: "#/components/parameters/units"}
      responses:
        "200": {$ref: "#/components/responses/Calibrations"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/sensors/{id}/calibrations:
    parameters:
      - {$ref: "#/components/parameters/sensor"}
    get:
      tags: [Calibration]
      summary: List a sensor's calibrations, earliest first
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/units"}
      responses:
        "200": {$ref: "#/components/responses/Calibrations"}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Calibration]
      summary: Correct a sensor by an offset or two points
      description: |
        Where two overlap, the one that begins later holds alone. The stored measurements do not change.
      x-access: edit
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/CalibrationSettings"}
      responses:
        "201": {$ref: "#/components/responses/Calibration"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/sensors/{id}/calibrations/{number}:
    parameters:
      - {$ref: "#/components/parameters/sensor"}
      - {$ref: "#/components/parameters/number"}
    patch:
      tags: [Calibration]
      summary: Change a calibration's period, due date or note
      x-access: edit
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/CalibrationSettings"}
      responses:
        "200": {$ref: "#/components/responses/Calibration"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Calibration]
      summary: Undo a calibration
      x-access: admin
      responses:
        "204": {description: Deleted}
        default: {$ref: "#/components/responses/Problem"}
  /v1/sensors/{id}/drift-corrections:
    parameters:
      - {$ref: "#/components/parameters/sensor"}
    post:
      tags: [Calibration]
      summary: Accept the correction that the sensor's health proposes
      description: |
        Each step becomes a calibration, on top of the one that was in force. It is a conflict if none is proposed.
      x-access: edit
      responses:
        "201": {$ref: "#/components/responses/Calibrations"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/calibration-round-previews:
    post:
      tags: [Calibration]
      summary: Show what a round of calibration finds, and change nothing
      x-access: edit
      parameters:
        - {$ref: "#/components/parameters/units"}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/CalibrationRoundSettings"}
      responses:
        "200": {$ref: "#/components/responses/CalibrationRound"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/calibration-rounds:
    get:
      tags: [Calibration]
      summary: List the rounds of calibration, newest first
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/units"}
      responses:
        "200":
          description: The rounds
          content:
            application/json:
              schema:
                type: object
                required: [calibration_rounds]
                properties:
                  calibration_rounds: {type: array, items: {$ref: "#/components/schemas/CalibrationRound"}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Calibration]
      summary: Apply a round of calibration
      description: |
        It corrects the sensors from the round's end on, sets their next due date, and excludes the round's time for
        them and for the reference. It is a conflict if a sensor is in another round at that time.
      x-access: edit
      parameters:
        - {$ref: "#/components/parameters/units"}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/CalibrationRoundSettings"}
      responses:
        "201": {$ref: "#/components/responses/CalibrationRound"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/calibration-rounds/{id}:
    parameters:
      - {$ref: "#/components/parameters/calibrationRound"}
    get:
      tags: [Calibration]
      summary: Show a round of calibration, as it was found
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/units"}
      responses:
        "200": {$ref: "#/components/responses/CalibrationRound"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Calibration]
      summary: Undo a round, with its calibrations and exclusions
      x-access: admin
      responses:
        "204": {description: Deleted}
        default: {$ref: "#/components/responses/Problem"}
  /v1/calibration-rounds/{id}/record.pdf:
    parameters:
      - {$ref: "#/components/parameters/calibrationRound"}
    get:
      tags: [Calibration]
      summary: Print the record of a round
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/reportPaper"}
        - {$ref: "#/components/parameters/units"}
      responses:
        "200":
          description: The record
          content:
            application/pdf: {}
        default: {$ref: "#/components/responses/Problem"}
  /v1/sensors/{id}/exclusions:
    parameters:
      - {$ref: "#/components/parameters/sensor"}
    get:
      tags: [Timeline]
      summary: List a sensor's exclusions
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
      responses:
        "200": {$ref: "#/components/responses/Exclusions"}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Timeline]
      summary: Leave a period out of a sensor's risk
      description: |
        Its readings stay visible. With no `to`, it goes on until one is set.
      x-access: edit
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/AnnotationSettings"}
      responses:
        "201": {$ref: "#/components/responses/Annotation"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/sensors/{id}/exclusions/{number}:
    parameters:
      - {$ref: "#/components/parameters/sensor"}
      - {$ref: "#/components/parameters/number"}
    patch:
      tags: [Timeline]
      summary: End or change an exclusion
      x-access: edit
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/AnnotationSettings"}
      responses:
        "200": {$ref: "#/components/responses/Annotation"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Timeline]
      summary: Undo an exclusion
      x-access: admin
      responses:
        "204": {description: Deleted}
        default: {$ref: "#/components/responses/Problem"}
  /v1/sensors/{id}/notes:
    parameters:
      - {$ref: "#/components/parameters/sensor"}
    get:
      tags: [Timeline]
      summary: List a sensor's notes
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
      responses:
        "200": {$ref: "#/components/responses/Notes"}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Timeline]
      summary: Put a note on a sensor's timeline
      description: |
        With no `to`, it marks a moment.
      x-access: edit
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/AnnotationSettings"}
      responses:
        "201": {$ref: "#/components/responses/Annotation"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/sensors/{id}/notes/{number}:
    parameters:
      - {$ref: "#/components/parameters/sensor"}
      - {$ref: "#/components/parameters/number"}
    patch:
      tags: [Timeline]
      summary: Change a note
      x-access: edit
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/AnnotationSettings"}
      responses:
        "200": {$ref: "#/components/responses/Annotation"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Timeline]
      summary: Delete a note
      x-access: admin
      responses:
        "204": {description: Deleted}
        default: {$ref: "#/components/responses/Problem"}
  /v1/spaces/{id}/exclusions:
    parameters:
      - {$ref: "#/components/parameters/space"}
    get:
      tags: [Timeline]
      summary: List a space's exclusions
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
      responses:
        "200": {$ref: "#/components/responses/Exclusions"}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Timeline]
      summary: Leave a period out of a space's risk
      description: |
        Its readings stay visible. With no `to`, it goes on until one is set.
      x-access: edit
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/AnnotationSettings"}
      responses:
        "201": {$ref: "#/components/responses/Annotation"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/spaces/{id}/exclusions/{number}:
    parameters:
      - {$ref: "#/components/parameters/space"}
      - {$ref: "#/components/parameters/number"}
    patch:
      tags: [Timeline]
      summary: End or change an exclusion
      x-access: edit
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/AnnotationSettings"}
      responses:
        "200": {$ref: "#/components/responses/Annotation"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Timeline]
      summary: Undo an exclusion
      x-access: admin
      responses:
        "204": {description: Deleted}
        default: {$ref: "#/components/responses/Problem"}
  /v1/spaces/{id}/notes:
    parameters:
      - {$ref: "#/components/parameters/space"}
    get:
      tags: [Timeline]
      summary: List a space's notes
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
      responses:
        "200": {$ref: "#/components/responses/Notes"}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Timeline]
      summary: Put a note on a space's timeline
      description: |
        With no `to`, it marks a moment.
      x-access: edit
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/AnnotationSettings"}
      responses:
        "201": {$ref: "#/components/responses/Annotation"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/spaces/{id}/notes/{number}:
    parameters:
      - {$ref: "#/components/parameters/space"}
      - {$ref: "#/components/parameters/number"}
    patch:
      tags: [Timeline]
      summary: Change a note
      x-access: edit
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/AnnotationSettings"}
      responses:
        "200": {$ref: "#/components/responses/Annotation"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Timeline]
      summary: Delete a note
      x-access: admin
      responses:
        "204": {description: Deleted}
        default: {$ref: "#/components/responses/Problem"}

  /v1/alerts:
    get:
      tags: [Alerts]
      summary: List alerts
      description: "`from` and `to` select those that were unresolved at any time between them."
      x-access: read
      parameters:
        - name: state
          in: query
          description: "`unresolved` is open or acknowledged"
          schema: {enum: [open, acknowledged, resolved, unresolved]}
        - {name: kind, in: query, schema: {$ref: "#/components/schemas/AlertKind"}}
        - {name: severity, in: query, schema: {$ref: "#/components/schemas/Severity"}}
        - {name: sensor, in: query, schema: {type: string}}
        - {name: space, in: query, description: This space and those inside it, schema: {type: string}}
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/page_size"}
        - {$ref: "#/components/parameters/before_id"}
        - {$ref: "#/components/parameters/units"}
        - {$ref: "#/components/parameters/tz"}
      responses:
        "200":
          description: Newest first
          content:
            application/json:
              schema:
                type: object
                required: [alerts, next]
                properties:
                  alerts: {type: array, items: {$ref: "#/components/schemas/Alert"}}
                  next: {type: [string, "null"], description: "The next page's URL, relative to the server"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/alerts/acknowledge:
    post:
      tags: [Alerts]
      summary: Acknowledge several alerts together
      description: |
        Those that are not open stay as they are. If one does not exist, none is changed. The audit trail gets one entry.
      x-access: edit
      parameters:
        - {$ref: "#/components/parameters/units"}
        - {$ref: "#/components/parameters/tz"}
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [alerts]
              properties:
                alerts: {type: array, items: {type: integer}, minItems: 1, maxItems: 1000, description: Their ids}
                note: {type: string}
      responses:
        "200":
          description: Each of them, by id
          content:
            application/json:
              schema:
                type: object
                required: [alerts]
                properties:
                  alerts: {type: array, items: {$ref: "#/components/schemas/Alert"}}
        default: {$ref: "#/components/responses/Problem"}
  /v1/alerts/{id}:
    get:
      tags: [Alerts]
      summary: Show an alert, with its history
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/numeric_id"}
        - {$ref: "#/components/parameters/units"}
        - {$ref: "#/components/parameters/tz"}
      responses:
        "200": {$ref: "#/components/responses/Alert"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/alerts/{id}/acknowledge:
    post:
      tags: [Alerts]
      summary: Say that someone is seeing to an alert
      description: Ends its reminders and its escalation. A resolved alert gives 409.
      x-access: edit
      parameters:
        - {$ref: "#/components/parameters/numeric_id"}
        - {$ref: "#/components/parameters/units"}
        - {$ref: "#/components/parameters/tz"}
      requestBody:
        content:
          application/json:
            schema: {type: object, properties: {note: {type: string}}}
      responses:
        "200": {$ref: "#/components/responses/Alert"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/alerts/{id}/snooze:
    post:
      tags: [Alerts]
      summary: Acknowledge an alert for a while
      description: If it has not resolved by then, it is open again. Give either `until` or `duration_s`.
      x-access: edit
      parameters:
        - {$ref: "#/components/parameters/numeric_id"}
        - {$ref: "#/components/parameters/units"}
        - {$ref: "#/components/parameters/tz"}
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                until: {$ref: "#/components/schemas/Time"}
                duration_s: {type: integer, minimum: 1}
                note: {type: string}
      responses:
        "200": {$ref: "#/components/responses/Alert"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/alert-rules:
    get:
      tags: [Alerts]
      summary: List the rules, and the defaults that they change
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/units"}
      responses:
        "200":
          description: Oldest first
          content:
            application/json:
              schema:
                type: object
                required: [rules, defaults]
                properties:
                  rules: {type: array, items: {$ref: "#/components/schemas/AlertRule"}}
                  defaults: {type: array, items: {$ref: "#/components/schemas/DefaultAlertRule"}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Alerts]
      summary: Add, tune or switch off a kind of alert
      description: A second rule for the same kind, quantity and sensor or space gives 409.
      x-access: admin
      parameters:
        - {$ref: "#/components/parameters/strict_limits"}
        - {$ref: "#/components/parameters/units"}
      requestBody: {$ref: "#/components/requestBodies/AlertRule"}
      responses:
        "201": {$ref: "#/components/responses/AlertRule"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/alert-rules/{id}:
    parameters:
      - {$ref: "#/components/parameters/numeric_id"}
    get:
      tags: [Alerts]
      summary: Show a rule
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/units"}
      responses:
        "200": {$ref: "#/components/responses/AlertRule"}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      tags: [Alerts]
      summary: Change a rule
      description: Null takes a setting out. `kind`, `quantity`, `sensor` and `space` cannot be changed.
      x-access: admin
      parameters:
        - {$ref: "#/components/parameters/strict_limits"}
        - {$ref: "#/components/parameters/units"}
      requestBody: {$ref: "#/components/requestBodies/AlertRule"}
      responses:
        "200": {$ref: "#/components/responses/AlertRule"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Alerts]
      summary: Delete a rule
      x-access: admin
      responses:
        "204": {description: Deleted}
        default: {$ref: "#/components/responses/Problem"}
  /v1/spaces/{id}/alert-limits:
    get:
      tags: [Alerts]
      summary: Show the limits that are in force in a space
      description: What the defaults, the materials, the guidelines and all rules come to, for the climate and for leaks.
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/space"}
        - {$ref: "#/components/parameters/units"}
      responses:
        "200":
          description: The space's own limits, and then those of its sensors that have rules, which name their `sensor`
          content:
            application/json:
              schema:
                type: object
                required: [watched, learning_days_left, limits]
                properties:
                  watched: {type: boolean, description: A sensor in the space has sent a live RH within a day}
                  learning_days_left: {type: integer, description: Days of readings until an `unusual` alert can open here}
                  limits: {type: array, items: {$ref: "#/components/schemas/LimitInForce"}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/destinations:
    get:
      tags: [Delivery]
      summary: List the destinations, without their secrets
      x-access: admin
      responses:
        "200":
          description: Oldest first
          content:
            application/json:
              schema:
                type: object
                required: [destinations, has_mail_server]
                properties:
                  destinations: {type: array, items: {$ref: "#/components/schemas/Destination"}}
                  has_mail_server: {type: boolean}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Delivery]
      summary: Add a destination
      description: Needs `name`, `kind`, and `to` or `url`. It is told at once of the alerts that are open.
      x-access: admin
      requestBody: {$ref: "#/components/requestBodies/Destination"}
      responses:
        "201": {$ref: "#/components/responses/Destination"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/destinations/{id}:
    parameters:
      - {$ref: "#/components/parameters/numeric_id"}
    get:
      tags: [Delivery]
      summary: Show a destination
      x-access: admin
      responses:
        "200": {$ref: "#/components/responses/Destination"}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      tags: [Delivery]
      summary: Change a destination
      description: |
        Its waiting messages are tried again at once. `kind` cannot be changed. A `url` on another host drops the
        `headers` and the `body` unless they are given too, so that no secret goes where it was not meant to, and the
        answer's `dropped` names them.
      x-access: admin
      requestBody: {$ref: "#/components/requestBodies/Destination"}
      responses:
        "200": {$ref: "#/components/responses/Destination"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Delivery]
      summary: Delete a destination, and its waiting messages
      x-access: admin
      responses:
        "204": {description: Deleted}
        default: {$ref: "#/components/responses/Problem"}
  /v1/destinations/{id}/test:
    post:
      tags: [Delivery]
      summary: Send a test message, and wait for the outcome
      x-access: admin
      parameters:
        - {$ref: "#/components/parameters/numeric_id"}
      responses:
        "200":
          description: The outcome, good or bad
          content:
            application/json:
              schema:
                type: object
                required: [delivered, error]
                properties:
                  delivered: {type: boolean, description: To every address}
                  error: {type: [string, "null"], description: Names each address that failed}
                  caveat: {type: string, description: "Why a delivered message may still not have arrived, as with Teams"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/mail-server:
    get:
      tags: [Delivery]
      summary: Show the SMTP server, without its password
      description: 404 until one is set.
      x-access: admin
      responses:
        "200": {$ref: "#/components/responses/MailServer"}
        default: {$ref: "#/components/responses/Problem"}
    put:
      tags: [Delivery]
      summary: Set the SMTP server
      description: Replaces every setting, the password too.
      x-access: admin
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/MailServerSettings"}
      responses:
        "200": {$ref: "#/components/responses/MailServer"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Delivery]
      summary: Forget the SMTP server
      x-access: admin
      responses:
        "204": {description: Forgotten}
        default: {$ref: "#/components/responses/Problem"}
  /v1/deliveries:
    get:
      tags: [Delivery]
      summary: List the messages that wait, were sent or have failed
      x-access: admin
      parameters:
        - {name: state, in: query, schema: {$ref: "#/components/schemas/DeliveryState"}}
        - {name: destination, in: query, schema: {type: integer}}
        - {name: alert, in: query, schema: {type: integer}}
        - {$ref: "#/components/parameters/page_size"}
        - {$ref: "#/components/parameters/before_id"}
      responses:
        "200":
          description: Newest first
          content:
            application/json:
              schema:
                type: object
                required: [deliveries, next]
                properties:
                  deliveries: {type: array, items: {$ref: "#/components/schemas/Delivery"}}
                  next: {type: [string, "null"]}
        default: {$ref: "#/components/responses/Problem"}
  /v1/deliveries/{id}/retry:
    post:
      tags: [Delivery]
      summary: Try a message again now
      x-access: admin
      parameters:
        - {$ref: "#/components/parameters/numeric_id"}
      responses:
        "204": {description: It will be tried at once}
        default: {$ref: "#/components/responses/Problem"}

  /v1/events:
    get:
      tags: [Alerts]
      summary: Stream new readings and changes to alerts
      description: |
        Server-sent events. The data of a `reading` is `{"sensor", "space", "reading": Reading}`, and that of an
        `alert` is `{"sensor", "space", "event", "alert": Alert}`. After a `reset`, events were left out, and the
        client should load what it shows again, as it should after connecting. Too many streams give 503.
      x-access: read
      parameters:
        - {name: type, in: query, description: Only these events, schema: {enum: [reading, alert]}}
        - {name: sensor, in: query, schema: {type: string}}
        - {name: space, in: query, description: This space and those inside it, schema: {type: string}}
        - {$ref: "#/components/parameters/units"}
      responses:
        "200":
          description: A stream with no end
          content:
            text/event-stream:
              schema: {$ref: "#/components/schemas/ReadingEvent"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/sensors/{id}/report.pdf:
    parameters:
      - {$ref: "#/components/parameters/sensor"}
    get:
      tags: [Reports]
      summary: Make a PDF report on a sensor
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/reportFrom"}
        - {$ref: "#/components/parameters/reportTo"}
        - {$ref: "#/components/parameters/guideline"}
        - {$ref: "#/components/parameters/units"}
        - {$ref: "#/components/parameters/tz"}
        - {$ref: "#/components/parameters/reportSections"}
        - {$ref: "#/components/parameters/reportPaper"}
        - {$ref: "#/components/parameters/reportInternal"}
      responses:
        "200": {$ref: "#/components/responses/Report"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/spaces/{id}/report.pdf:
    parameters:
      - {$ref: "#/components/parameters/space"}
    get:
      tags: [Reports]
      summary: Make a PDF report on a space and those within it
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/reportFrom"}
        - {$ref: "#/components/parameters/reportTo"}
        - {$ref: "#/components/parameters/guideline"}
        - {$ref: "#/components/parameters/units"}
        - {$ref: "#/components/parameters/tz"}
        - {$ref: "#/components/parameters/reportSections"}
        - {$ref: "#/components/parameters/reportPaper"}
        - {$ref: "#/components/parameters/reportLoan"}
        - {$ref: "#/components/parameters/reportInternal"}
      responses:
        "200": {$ref: "#/components/responses/Report"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/objects/{id}/report.pdf:
    parameters:
      - {name: id, in: path, required: true, schema: {type: string}}
    get:
      tags: [Reports]
      summary: Make a PDF report on an object, across the spaces that it was in
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/reportFrom"}
        - {$ref: "#/components/parameters/reportTo"}
        - {$ref: "#/components/parameters/guideline"}
        - {$ref: "#/components/parameters/units"}
        - {$ref: "#/components/parameters/tz"}
        - {$ref: "#/components/parameters/reportSections"}
        - {$ref: "#/components/parameters/reportPaper"}
        - {$ref: "#/components/parameters/reportLoan"}
        - {$ref: "#/components/parameters/reportInternal"}
      responses:
        "200": {$ref: "#/components/responses/Report"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/loans/{id}/report.pdf:
    parameters:
      - {name: id, in: path, required: true, schema: {type: string}}
    get:
      tags: [Reports]
      summary: Make the pack for a loan's lender
      description: |
        It has weekly charts, and every excursion with its shared notes. It keeps to the loan's rooms and dates, and by
        default covers all of the loan so far.
      x-access: read
      parameters:
        - {name: from, in: query, description: Inclusive. By default the loan's start, schema: {type: string}}
        - {name: to, in: query, description: "Exclusive. By default the loan's end, or the present", schema: {type: string}}
        - {$ref: "#/components/parameters/units"}
        - {$ref: "#/components/parameters/tz"}
        - {$ref: "#/components/parameters/reportSections"}
        - {$ref: "#/components/parameters/reportPaper"}
      responses:
        "200": {$ref: "#/components/responses/Report"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/report-logo:
    get:
      tags: [Reports]
      summary: Show the logo that stands on every report
      x-access: admin
      responses:
        "200":
          description: The logo
          content:
            image/png: {}
        "204": {description: There is none}
        default: {$ref: "#/components/responses/Problem"}
    put:
      tags: [Reports]
      summary: Set the logo
      x-access: admin
      requestBody:
        required: true
        description: At most 1 MiB, and 2,000 pixels each way
        content:
          image/png: {}
      responses:
        "204": {description: Set}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Reports]
      summary: Remove the logo
      x-access: admin
      responses:
        "204": {description: Removed}
        default: {$ref: "#/components/responses/Problem"}
  /v1/report-schedules:
    get:
      tags: [Reports]
      summary: List the reports that are mailed on a schedule
      x-access: admin
      responses:
        "200":
          description: Oldest first
          content:
            application/json:
              schema:
                type: object
                required: [report_schedules]
                properties:
                  report_schedules: {type: array, items: {$ref: "#/components/schemas/ReportSchedule"}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Reports]
      summary: Have a report mailed after each week, month or year
      description: Name either a `sensor`, a `space` or a `loan`. The answer is 409 while there is no mail server.
      x-access: admin
      requestBody:
        required: true
        content:
          application/json:
            schema:
              allOf:
                - {$ref: "#/components/schemas/ReportScheduleSettings"}
                - {type: object, properties: {sensor: {type: string}, space: {type: string}, loan: {type: string}}}
              required: [every, to]
            example: {space: gallery, every: 1mo, to: [registrar@example.org]}
      responses:
        "201": {$ref: "#/components/responses/ReportSchedule"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/report-schedules/{id}:
    parameters:
      - {$ref: "#/components/parameters/reportSchedule"}
    get:
      tags: [Reports]
      summary: Show a report schedule
      x-access: admin
      responses:
        "200": {$ref: "#/components/responses/ReportSchedule"}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      tags: [Reports]
      summary: Change a report schedule
      description: A new `every` starts with the period that is under way, unless `start` is given.
      x-access: admin
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ReportScheduleSettings"}
      responses:
        "200": {$ref: "#/components/responses/ReportSchedule"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Reports]
      summary: End a report schedule
      x-access: admin
      responses:
        "204": {description: Ended}
        default: {$ref: "#/components/responses/Problem"}
  /v1/report-schedules/{id}/send:
    parameters:
      - {$ref: "#/components/parameters/reportSchedule"}
    post:
      tags: [Reports]
      summary: Mail the report on the last whole period now
      description: The schedule goes on as before.
      x-access: admin
      responses:
        "204": {description: The mail is in the outbox}
        default: {$ref: "#/components/responses/Problem"}

  /v1/imports:
    post:
      tags: [Import and export]
      summary: Import a logger file
      description: |
        All or nothing, and harmless when repeated. An unknown sensor is created. A file that leaves a doubt is
        refused, with the parameter that settles it. `GET /v1/imports` shows the progress of a long one.
      x-access: edit
      parameters:
        - $ref: "#/components/parameters/file_sensor"
        - $ref: "#/components/parameters/file_file"
        - $ref: "#/components/parameters/file_tz"
        - $ref: "#/components/parameters/file_date_order"
        - $ref: "#/components/parameters/file_temperature_unit"
        - $ref: "#/components/parameters/file_decimal"
        - $ref: "#/components/parameters/file_column"
        - $ref: "#/components/parameters/file_sheet"
        - name: remember
          in: query
          description: If the file is stored, keep `column` and `temperature_unit` for previews of files with its headings
          schema: {type: boolean}
        - {name: dry_run, in: query, description: Show what is understood and store nothing, schema: {type: boolean}}
      requestBody:
        required: true
        description: CSV, other delimited text, or xlsx, of up to 1 GiB
        content:
          application/octet-stream: {}
      responses:
        "200":
          description: Nothing was stored, since this was a dry run or a repeat, or the file holds no readings
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ImportOutcome"}
        "201":
          description: Stored
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ImportOutcome"}
        default: {$ref: "#/components/responses/Problem"}
    get:
      tags: [Import and export]
      summary: List the imports, with those under way
      x-access: read
      parameters:
        - {name: limit, in: query, description: Only the newest so many, schema: {type: integer, minimum: 1}}
        - {name: before, in: query, description: Only imports with a lower id, schema: {type: integer}}
      responses:
        "200":
          description: Oldest first
          content:
            application/json:
              schema:
                type: object
                required: [imports]
                properties:
                  imports: {type: array, items: {$ref: "#/components/schemas/Import"}}
        default: {$ref: "#/components/responses/Problem"}
  /v1/imports/{id}:
    parameters:
      - {name: id, in: path, required: true, schema: {type: integer}}
    get:
      tags: [Import and export]
      summary: Show an import
      x-access: read
      responses:
        "200":
          description: The import
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Import"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Import and export]
      summary: Undo an import, or stop one that is under way
      description: Its sensors stay, and so does all that other files and uplinks supplied.
      x-access: admin
      responses:
        "204": {description: Undone}
        default: {$ref: "#/components/responses/Problem"}
  /v1/import-previews:
    post:
      tags: [Import and export]
      summary: Preview a logger file, with what is in doubt
      description: Stores nothing. Unlike a dry run, it also answers for a file that would be refused.
      x-access: edit
      parameters:
        - $ref: "#/components/parameters/file_sensor"
        - $ref: "#/components/parameters/file_file"
        - $ref: "#/components/parameters/file_tz"
        - $ref: "#/components/parameters/file_date_order"
        - $ref: "#/components/parameters/file_temperature_unit"
        - $ref: "#/components/parameters/file_decimal"
        - $ref: "#/components/parameters/file_column"
        - $ref: "#/components/parameters/file_sheet"
        - name: recall
          in: query
          description: |
            With no `column` and no `temperature_unit`, use those remembered for the file's headings, unless the
            readings would be unlike those that they gave at first
          schema: {type: boolean}
        - $ref: "#/components/parameters/units"
      requestBody:
        required: true
        description: As for an import
        content:
          application/octet-stream: {}
      responses:
        "200":
          description: What an import with these options would do
          content:
            application/json:
              schema: {$ref: "#/components/schemas/FilePreview"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/file-layouts:
    get:
      tags: [Import and export]
      summary: List the answers that are remembered for logger files
      x-access: read
      responses:
        "200":
          description: Oldest first
          content:
            application/json:
              schema:
                type: object
                required: [layouts]
                properties:
                  layouts: {type: array, items: {$ref: "#/components/schemas/RememberedLayout"}}
        default: {$ref: "#/components/responses/Problem"}
  /v1/file-layouts/{id}:
    parameters:
      - {name: id, in: path, required: true, schema: {type: integer}}
    delete:
      tags: [Import and export]
      summary: Forget the answers for a layout
      x-access: edit
      responses:
        "204": {description: Forgotten}
        default: {$ref: "#/components/responses/Problem"}
  /v1/spreadsheets/sensors:
    get:
      tags: [Import and export]
      summary: Download the list of sensors to fill in
      x-access: read
      responses:
        "200": {$ref: "#/components/responses/ListToFillIn"}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Import and export]
      summary: Apply a list of sensors
      description: All rows or none, and harmless when repeated. Its headings are `id`, `name` and `model`.
      x-access: admin
      parameters:
        - $ref: "#/components/parameters/file_date_order"
        - $ref: "#/components/parameters/list_dry_run"
      requestBody:
        required: true
        description: xlsx or CSV, of up to 2000 rows and 4 MiB
        content:
          application/octet-stream: {}
      responses:
        "200": {$ref: "#/components/responses/ListOutcome"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/spreadsheets/spaces:
    get:
      tags: [Import and export]
      summary: Download the list of spaces to fill in
      x-access: read
      responses:
        "200": {$ref: "#/components/responses/ListToFillIn"}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Import and export]
      summary: Apply a list of spaces
      description: All rows or none, and harmless when repeated. Its headings are `name`, `id`, `kind`, `parent`, `materials`, `use`, `instructions`, `volume_m3`, `air_changes_per_h`, `heat_loss_w_k`, `gel_kg` and `gel_buffering_g_kg_pct`.
      x-access: edit
      parameters:
        - $ref: "#/components/parameters/file_date_order"
        - $ref: "#/components/parameters/list_dry_run"
      requestBody:
        required: true
        description: xlsx or CSV, of up to 2000 rows and 4 MiB
        content:
          application/octet-stream: {}
      responses:
        "200": {$ref: "#/components/responses/ListOutcome"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/spreadsheets/placements:
    get:
      tags: [Import and export]
      summary: Download the list of placements to fill in
      x-access: read
      responses:
        "200": {$ref: "#/components/responses/ListToFillIn"}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Import and export]
      summary: Apply a list of placements
      description: All rows or none, and harmless when repeated. Its headings are `sensor`, `space`, `from`, `to` and `role`.
      x-access: edit
      parameters:
        - $ref: "#/components/parameters/file_date_order"
        - $ref: "#/components/parameters/list_dry_run"
      requestBody:
        required: true
        description: xlsx or CSV, of up to 2000 rows and 4 MiB
        content:
          application/octet-stream: {}
      responses:
        "200": {$ref: "#/components/responses/ListOutcome"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/spreadsheets/objects:
    get:
      tags: [Import and export]
      summary: Download the list of objects to fill in
      x-access: read
      responses:
        "200": {$ref: "#/components/responses/ListToFillIn"}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Import and export]
      summary: Apply a list of objects
      description: All rows or none, and harmless when repeated. Its headings are `name`, `accession_number`, `id`, `materials`, `space`, `from` and `to`.
      x-access: edit
      parameters:
        - $ref: "#/components/parameters/file_date_order"
        - $ref: "#/components/parameters/list_dry_run"
      requestBody:
        required: true
        description: xlsx or CSV, of up to 2000 rows and 4 MiB
        content:
          application/octet-stream: {}
      responses:
        "200": {$ref: "#/components/responses/ListOutcome"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/spreadsheets/calibrations:
    get:
      tags: [Import and export]
      summary: Download the list of calibrations to fill in
      x-access: read
      responses:
        "200": {$ref: "#/components/responses/ListToFillIn"}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Import and export]
      summary: Apply a list of calibrations
      description: All rows or none, and harmless when repeated. Its headings are `sensor`, `quantity`, `offset`, `from`, `due_at` and `note`.
      x-access: edit
      parameters:
        - $ref: "#/components/parameters/file_date_order"
        - $ref: "#/components/parameters/list_dry_run"
      requestBody:
        required: true
        description: xlsx or CSV, of up to 2000 rows and 4 MiB
        content:
          application/octet-stream: {}
      responses:
        "200": {$ref: "#/components/responses/ListOutcome"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/export:
    get:
      tags: [Import and export]
      summary: Export readings as CSV, xlsx or an ordinary SQLite file
      description: With neither `sensor` nor `space`, all sensors.
      x-access: read
      parameters:
        - {name: format, in: query, schema: {enum: [csv, xlsx, sqlite], default: csv}}
        - {name: sensor, in: query, schema: {type: array, items: {type: string}}}
        - {name: space, in: query, description: "In place of sensors. A site, or a space that only holds others, brings those within it", schema: {type: array, items: {type: string}}}
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/every"}
        - {$ref: "#/components/parameters/units"}
        - {$ref: "#/components/parameters/tz"}
        - name: decimal
          in: query
          description: For CSV. With a comma, semicolons separate the cells
          schema: {enum: [point, comma], default: point}
        - {$ref: "#/components/parameters/notes"}
      responses:
        "200":
          description: The file
          content:
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
            application/vnd.sqlite3: {}
        default: {$ref: "#/components/responses/Problem"}

  /v1/radio:
    get:
      tags: [Radio]
      summary: Show the gateways, and how well each sensor is heard
      x-access: read
      responses:
        "200":
          description: Each list is by id
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Radio"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/downlinks:
    get:
      tags: [Radio]
      summary: List the commands to sensors
      description: They are kept for at least 90 days.
      x-access: read
      parameters:
        - {name: sensor, in: query, description: Only this sensor's, schema: {type: string}}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 100}}
        - {name: before, in: query, description: Only commands with a lower id, schema: {type: integer}}
      responses:
        "200":
          description: Newest first
          content:
            application/json:
              schema:
                type: object
                required: [downlinks, next, checked_at]
                properties:
                  downlinks: {type: array, items: {$ref: "#/components/schemas/Downlink"}}
                  next: {type: [string, "null"], description: "The next page's URL, relative to the server"}
                  checked_at:
                    type: [string, "null"]
                    format: date-time
                    description: When this server last looked for something to send. Of several, only the leader does
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Radio]
      summary: Queue a setting for one sensor or many
      description: >-
        Each sensor needs a model that takes it, and a connection with `downlinks` on. If one lacks either, nothing is
        queued. It takes the place of the same setting that is still queued.
      x-access: admin
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [sensors, command]
              properties:
                sensors: {type: array, minItems: 1, maxItems: 1000, items: {type: string}}
                command: {enum: [set_interval, enable_storage]}
                interval_s: {type: integer, minimum: 300, maximum: 43200, description: "For `set_interval`, in whole minutes"}
      responses:
        "201":
          description: One for each sensor
          content:
            application/json:
              schema:
                type: object
                required: [downlinks]
                properties:
                  downlinks: {type: array, items: {$ref: "#/components/schemas/Downlink"}}
        default: {$ref: "#/components/responses/Problem"}
  /v1/downlinks/{id}:
    delete:
      tags: [Radio]
      summary: Withdraw a command that is still queued
      x-access: admin
      parameters:
        - {name: id, in: path, required: true, schema: {type: integer}}
      responses:
        "204": {description: "Withdrawn. It stays in the list, as failed"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/connections:
    get:
      tags: [Connections]
      summary: List the MQTT and backfill connections, with their status
      x-access: admin
      responses:
        "200":
          description: Oldest first
          content:
            application/json:
              schema:
                type: object
                required: [connections]
                properties:
                  connections: {type: array, items: {$ref: "#/components/schemas/Connection"}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Connections]
      summary: Add a connection
      description: It starts at once. Its `status` then shows whether it works.
      x-access: admin
      requestBody:
        required: true
        content:
          application/json:
            schema:
              allOf: [{$ref: "#/components/schemas/ConnectionSettings"}]
              required: [kind, host]
            example: {kind: things_stack, host: eu1.cloud.thethings.network, application: museum, api_key: NNSXS.XXXX.YYYY}
      responses:
        "201": {$ref: "#/components/responses/Connection"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/connections/{id}:
    parameters:
      - {$ref: "#/components/parameters/connection"}
    get:
      tags: [Connections]
      summary: Show a connection and its status
      x-access: admin
      responses:
        "200": {$ref: "#/components/responses/Connection"}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      tags: [Connections]
      summary: Change a connection, which then connects again
      description: >-
        Null puts a default back. Changing `host` or `api_url`, or turning `tls` off, needs the secret again.
      x-access: admin
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ConnectionSettings"}
      responses:
        "200": {$ref: "#/components/responses/Connection"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Connections]
      summary: Delete a connection
      description: Its sensors and readings stay.
      x-access: admin
      responses:
        "204": {description: Deleted}
        default: {$ref: "#/components/responses/Problem"}
  /v1/connections/{id}/backfill:
    post:
      tags: [Connections]
      summary: Fetch missed uplinks from The Things Stack now
      description: The run is over when `status.backfill.pending` is false.
      x-access: admin
      parameters:
        - {$ref: "#/components/parameters/connection"}
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                from: {type: [string, number, "null"], description: Go back at least to this time or date}
      responses:
        "202": {$ref: "#/components/responses/Connection"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/tokens:
    get:
      tags: [Access]
      summary: List the tokens, without their secrets
      x-access: admin
      responses:
        "200":
          description: Oldest first
          content:
            application/json:
              schema:
                type: object
                required: [tokens]
                properties:
                  tokens: {type: array, items: {$ref: "#/components/schemas/Token"}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Access]
      summary: Make a token
      x-access: admin
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [name, scope]
              properties:
                name: {type: string}
                scope: {enum: [ingest, read, admin]}
      responses:
        "201":
          description: The token, with its secret
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Token"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/tokens/{id}:
    delete:
      tags: [Access]
      summary: Revoke a token
      x-access: admin
      parameters:
        - {name: id, in: path, required: true, description: The token's id or name, schema: {type: string}}
      responses:
        "204": {description: Revoked}
        default: {$ref: "#/components/responses/Problem"}

  /v1/session:
    get:
      tags: [Access]
      summary: Tell who is calling, and what the dashboard needs to know of the site
      description: With no credential, or a wrong one, `role` is null.
      x-access: open
      security: []
      responses:
        "200": {$ref: "#/components/responses/Session"}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Access]
      summary: Log in
      description: |
        Sets the cookie `dewline_session`. This request, and every later one that is not a GET, needs the header
        `X-Requested-With: dewline`. Too many wrong passwords give a 429.
      x-access: open
      security: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [name, password]
              properties:
                name: {type: string}
                password: {type: string}
      responses:
        "200": {$ref: "#/components/responses/Session"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Access]
      summary: Log out
      x-access: open
      security: []
      responses:
        "204": {description: The session has ended}
        default: {$ref: "#/components/responses/Problem"}
  /v1/session/password:
    put:
      tags: [Access]
      summary: Change your own password
      description: Ends all the account's sessions, and starts a new one for the caller. Not for tokens.
      x-access: read
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [current_password, password]
              properties:
                current_password: {type: string}
                password: {type: string, minLength: 10}
      responses:
        "200": {$ref: "#/components/responses/Session"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/setup:
    post:
      tags: [Access]
      summary: Create the first admin, and log in
      x-access: open
      security: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [secret, name, password]
              properties:
                secret: {type: string, description: From the link that the server printed when it last started}
                name: {type: string}
                password: {type: string, minLength: 10}
                time_zone: {type: string, description: As for /v1/settings}
                public_url: {type: [string, "null"], description: As for /v1/settings}
      responses:
        "200": {$ref: "#/components/responses/Session"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/users:
    get:
      tags: [Access]
      summary: List the users
      x-access: admin
      responses:
        "200":
          description: By name
          content:
            application/json:
              schema:
                type: object
                required: [users]
                properties:
                  users: {type: array, items: {$ref: "#/components/schemas/User"}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Access]
      summary: Create a user
      description: "`name`, `role` and `password` are required."
      x-access: admin
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/UserSettings"}
      responses:
        "201": {$ref: "#/components/responses/User"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/users/{id}:
    parameters:
      - {name: id, in: path, required: true, schema: {type: integer}}
    patch:
      tags: [Access]
      summary: Change a user
      description: It holds at once. A new password ends the user's sessions. The only admin must stay one.
      x-access: admin
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/UserSettings"}
      responses:
        "200": {$ref: "#/components/responses/User"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Access]
      summary: Delete a user
      x-access: admin
      responses:
        "204": {description: Deleted}
        default: {$ref: "#/components/responses/Problem"}
  /v1/audit:
    get:
      tags: [Access]
      summary: List who changed or deleted what
      x-access: admin
      parameters:
        - $ref: "#/components/parameters/from"
        - $ref: "#/components/parameters/to"
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 10000, default: 1000}}
        - {name: before, in: query, description: Only entries with a lower id, schema: {type: integer}}
        - {name: action, in: query, description: "Only this method or command, such as DELETE", schema: {type: string}}
        - {name: target, in: query, description: "Only targets that begin so, such as /v1/users", schema: {type: string}}
        - {name: q, in: query, description: Only entries that hold this text. A to Z match in either case, schema: {type: string}}
      responses:
        "200":
          description: Newest first
          content:
            application/json:
              schema:
                type: object
                required: [entries, next]
                properties:
                  entries: {type: array, items: {$ref: "#/components/schemas/AuditEntry"}}
                  next: {type: [string, "null"], description: "The next page's URL, relative to the server"}
        default: {$ref: "#/components/responses/Problem"}

  /readyz:
    get:
      tags: [Server]
      summary: Tell whether readings can be stored
      description: It makes a small write, at most once a second, and is a 503 while writes fail.
      x-access: open
      security: []
      responses:
        "200":
          description: Ready
          content:
            application/json:
              schema: {type: object, required: [status], properties: {status: {const: ok}}}
        default: {$ref: "#/components/responses/Problem"}
  /metrics:
    get:
      tags: [Server]
      summary: Give the server's figures and each sensor's latest values to Prometheus
      x-access: read
      responses:
        "200": {description: Prometheus's text format, content: {text/plain: {}}}
        default: {$ref: "#/components/responses/Problem"}
  /v1/settings:
    get:
      tags: [Server]
      summary: Show the site's time zone and the server's public address
      x-access: admin
      responses:
        "200": {$ref: "#/components/responses/Settings"}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      tags: [Server]
      summary: Change the site's time zone or the server's public address
      description: |
        Other servers on the same database follow within about a second. A setting that the configuration gives is
        refused with 409.
      x-access: admin
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                time_zone: {type: string, description: "Such as Europe/Berlin, or an offset such as +01:00"}
                public_url: {type: [string, "null"], description: Links in messages begin with it}
      responses:
        "200": {$ref: "#/components/responses/Settings"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/status:
    get:
      tags: [Server]
      summary: Tell what the server's operator should see to
      x-access: admin
      responses:
        "200":
          description: The server's state
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ServerStatus"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/backups:
    get:
      tags: [Backups]
      summary: List the backups
      description: With PostgreSQL this is a 409, whose detail says to use pg_dump.
      x-access: admin
      responses:
        "200":
          description: Newest first
          content:
            application/json:
              schema:
                type: object
                required: [folder, shares_disk, interval_s, keep, keep_months, backups]
                properties:
                  folder: {type: string, description: On the server}
                  shares_disk: {type: boolean, description: The folder is on the database's file system}
                  interval_s: {type: [integer, "null"], description: Null if none is scheduled}
                  keep: {type: integer, description: How many of each kind are kept}
                  keep_months: {type: integer, description: For how many months the first scheduled one is kept too}
                  backups: {type: array, items: {$ref: "#/components/schemas/Backup"}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Backups]
      summary: Make a backup now
      description: It takes no body, and answers once the copy is verified and on disk.
      x-access: admin
      responses:
        "201":
          description: The backup
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Backup"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/backups/{name}:
    get:
      tags: [Backups]
      summary: Download a backup
      description: It holds the passwords and keys of connections and destinations, so keep it private.
      x-access: admin
      parameters:
        - {name: name, in: path, required: true, description: "A backup's name, or `latest`", schema: {type: string}}
      responses:
        "200": {description: A SQLite file, content: {application/vnd.sqlite3: {}}}
        default: {$ref: "#/components/responses/Problem"}

  /healthz:
    get:
      tags: [Server]
      summary: Tell that the server is alive
      x-access: open
      security: []
      responses:
        "200":
          description: Alive
          content:
            application/json:
              schema: {type: object, required: [status], properties: {status: {const: ok}, version: {type: string}}}
        default: {$ref: "#/components/responses/Problem"}
  /openapi.yaml:
    get:
      tags: [Server]
      summary: Give this description
      x-access: open
      security: []
      responses:
        "200": {description: OpenAPI 3.1, content: {application/yaml: {}}}
        default: {$ref: "#/components/responses/Problem"}

  /:
    get:
      tags: [Server]
      summary: Give the dashboard
      x-access: open
      security: []
      responses:
        "200": {description: The page, content: {text/html: {}}}
        "304": {description: It still has the ETag in `If-None-Match`}
        default: {$ref: "#/components/responses/Problem"}
  /assets/{name}:
    get:
      tags: [Server]
      summary: Give one of the dashboard's files
      description: Their names may change with any release.
      x-access: open
      security: []
      parameters:
        - {name: name, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: The file, content: {text/javascript: {}, text/css: {}, image/svg+xml: {}}}
        "304": {description: It still has the ETag in `If-None-Match`}
        default: {$ref: "#/components/responses/Problem"}
  /v1/calc/curves:
    get:
      tags: [Calculator]
      summary: Give the curves of a psychrometric chart
      x-access: read
      parameters:
        - {$ref: "#/components/parameters/units"}
      responses:
        "200":
          description: A point for each degree from -45 to 60 °C
          content:
            application/json:
              schema:
                type: object
                required: [points]
                properties:
                  points:
                    type: array
                    items:
                      type: object
                      required: [temperature_c, saturation_humidity_g_m3, isopleth_rh_pct]
                      properties:
                        temperature_c: {type: number}
                        saturation_humidity_g_m3: {type: number, description: The absolute humidity at 100 %RH}
                        isopleth_rh_pct: {type: [number, "null"], description: The lowest at which mold grows on organic materials}
        default: {$ref: "#/components/responses/Problem"}

components:
  securitySchemes:
    bearer: {type: http, scheme: bearer}
    basic: {type: http, scheme: basic, description: "Any user name, and a token as the password"}
    session: {type: apiKey, in: cookie, name: dewline_session}

  parameters:
    list_dry_run: {name: dry_run, in: query, description: "Show what each row would do, or its fault", schema: {type: boolean}}
    object: {name: id, in: path, required: true, description: The object's id, schema: {type: string}}
    loan: {name: id, in: path, required: true, description: The loan's id, schema: {type: string}}
    file_sensor: {name: sensor, in: query, description: "The sensor's id, for a file that names none", schema: {type: string}}
    file_file:
      name: file
      in: query
      description: The file's name, for the list of imports. Without `sensor`, it also names the sensor
      schema: {type: string}
    file_tz:
      name: tz
      in: query
      description: The zone of times that state none. By default the configured one
      schema: {type: string, examples: [Europe/Berlin, "+01:00"]}
    file_date_order: {name: date_order, in: query, schema: {enum: [dmy, mdy, ymd]}}
    file_temperature_unit: {name: temperature_unit, in: query, description: Where the file states none, schema: {enum: [c, f, k]}}
    file_decimal: {name: decimal, in: query, description: The decimal mark, schema: {enum: [point, comma]}}
    file_column:
      name: column
      in: query
      description: "`COLUMN:ROLE` or `COLUMN:ROLE:SENSOR`, such as `3:rh_pct`"
      schema: {type: array, items: {type: string}}
    file_sheet: {name: sheet, in: query, description: "A workbook's sheet, by name or number", schema: {type: string}}
    notes:
      name: notes
      in: query
      description: For CSV. Adds the text columns `supplied_by`, `excluded` and `notes` after the others
      schema: {type: boolean, default: false}
    sensor:
      name: id
      in: path
      required: true
      description: A DevEUI in any case, with or without `:` or `-` between bytes, or a slug
      schema: {type: string}
    from:
      name: from
      in: query
      description: |
        Inclusive. RFC 3339, Unix seconds or milliseconds, or a date, which begins in `tz` if that is given, and else in
        the server's `time_zone`
      schema: {type: string}
    to: {name: to, in: query, description: Exclusive. Written like `from`, schema: {type: string}}
    units: {name: units, in: query, schema: {enum: [metric, imperial, si], default: metric}}
    tz:
      name: tz
      in: query
      description: A zone such as Europe/Berlin, or an offset. By default the server's `time_zone`
      schema: {type: string}
    limit:
      name: limit
      in: query
      description: Readings on one page. Not for buckets or CSV
      schema: {type: integer, minimum: 1, maximum: 100000, default: 10000}
    every:
      name: every
      in: query
      description: Gives buckets of this step, such as 15m, 1h, 1d, 1w, 1mo or 1y. Their edges follow `tz`
      schema: {type: string}
    points:
      name: points
      in: query
      description: Gives at most this many buckets, of a round step
      schema: {type: integer, minimum: 1, maximum: 50000}
    fields:
      name: fields
      in: query
      description: Only these keys of a Reading, between commas
      schema: {type: string}
    format: {name: format, in: query, description: CSV streams the whole range, schema: {enum: [json, csv], default: json}}
    guideline:
      name: guideline
      in: query
      description: Names from `/v1/guidelines`, with commas. They replace those of the space
      schema: {type: string}
    materials:
      name: materials
      in: query
      description: Names from `/v1/materials`, with commas. They replace those of the space
      schema: {type: string}
    use:
      name: use
      in: query
      description: It replaces that of the space. Ageing sets a level only in storage
      schema: {enum: [display, storage]}
    vtt_class:
      name: vtt_class
      in: query
      description: By default the materials choose it
      schema: {enum: [very-sensitive, sensitive, medium-resistant, resistant]}
    activation_energy:
      name: activation_energy
      in: query
      description: In kJ/mol, for the lifetime multiplier
      schema: {type: number, minimum: 20, maximum: 200}
    light_sensitivity:
      name: light_sensitivity
      in: query
      description: By default the materials choose it
      schema: {enum: [high, medium, low, none]}
    light_budget:
      name: light_budget
      in: query
      description: Lux hours a year
      schema: {type: number, minimum: 1, maximum: 100000000}
    step:
      name: every
      in: query
      description: Such as 1h or 1d, counted from `from`. By default one that gives at most 1,000 points
      schema: {type: string}
    warmer_by:
      name: warmer_by
      in: query
      description: Degrees of `units`, at the same moisture content. Negative is cooler
      schema: {type: number}
    hold_rh_min:
      name: hold_rh_min
      in: query
      description: As if a humidifier had kept the RH from falling below this
      schema: {type: number, minimum: 0, maximum: 100}
    hold_rh_max:
      name: hold_rh_max
      in: query
      description: As if a dehumidifier had kept the RH from rising above this
      schema: {type: number, minimum: 0, maximum: 100}
    temperature_factor:
      name: temperature_factor
      in: query
      description: The share of the change that reaches a cold surface. By default the space's, or 0.7
      schema: {type: number, minimum: 0, maximum: 1}
    target_rh:
      name: target_rh
      in: query
      description: The RH to reach. Without it, `target` is for 50 %, and `plan` aims at the limits in force
      schema: {type: number, minimum: 1, maximum: 100}
    outdoor:
      name: outdoor
      in: query
      description: A sensor's id. By default the outdoor sensor of the space, or else its weather
      schema: {type: string}
    outdoor_t:
      name: outdoor_t
      in: query
      description: The outdoor temperature, with `outdoor_rh` in place of a sensor
      schema: {type: number}
    outdoor_rh:
      name: outdoor_rh
      in: query
      description: The outdoor RH
      schema: {type: number, minimum: 0, maximum: 100}
    t:
      name: t
      in: query
      required: true
      description: Air temperature, in `units`
      schema: {type: number}
    rh:
      name: rh
      in: query
      required: true
      description: Relative humidity
      schema: {type: number, minimum: 0, maximum: 100}
    surface:
      name: surface
      in: query
      description: A cold surface's temperature
      schema: {type: number}
    wind:
      name: wind
      in: query
      description: In km/h, mph or m/s, by `units`
      schema: {type: number}
    t_accuracy:
      name: t_accuracy
      in: query
      description: Plus or minus, for the dew point's uncertainty
      schema: {type: number}
    rh_accuracy:
      name: rh_accuracy
      in: query
      description: Plus or minus, in %RH
      schema: {type: number}
    formula:
      name: formula
      in: query
      description: For the dew point
      schema: {enum: [iapws, iapws-ice, magnus, magnus-two-branch, sensirion, nws, buck, lawrence], default: iapws}
    t_min: {name: t_min, in: query, schema: {type: number}}
    t_max: {name: t_max, in: query, schema: {type: number}}
    t_step: {name: t_step, in: query, schema: {type: number}}
    rh_min: {name: rh_min, in: query, schema: {type: number}}
    rh_max: {name: rh_max, in: query, schema: {type: number}}
    rh_step: {name: rh_step, in: query, schema: {type: number}}
    space: {name: id, in: path, required: true, description: The space's slug, schema: {type: string}}
    number: {name: number, in: path, required: true, description: The record's `id`, schema: {type: integer}}
    guidelineName: {name: name, in: path, required: true, schema: {type: string}}
    calibrationRound: {name: id, in: path, required: true, schema: {type: integer}}
    dueBy: {name: by, in: query, description: Written like `from`. By default now, schema: {type: string}}
    strict_limits:
      name: strict
      in: query
      description: Refuses a limit that lies outside what can be measured, such as 650 %RH
      schema: {type: boolean, default: false}
    numeric_id: {name: id, in: path, required: true, schema: {type: integer}}
    page_size: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 10000, default: 1000}}
    before_id: {name: before, in: query, description: Only those with a lower id, schema: {type: integer}}
    reportFrom:
      name: from
      in: query
      description: |
        Inclusive. RFC 3339, a date (midnight in `tz`), or Unix seconds or milliseconds. By default 365 days before
        `to`, or the first reading if that is later
      schema: {type: string}
    reportTo:
      name: to
      in: query
      description: Exclusive. Written like `from`. By default just after the newest reading
      schema: {type: string}
    reportSections:
      name: sections
      in: query
      description: |
        Names with commas, of `summary`, `advice`, `locations`, `charts`, `guidelines`, `excursions`, `risks`,
        `statistics`, `coverage`, `notes`, `sensors` and `method`. By default all
      schema: {type: string}
      example: summary,charts
    reportPaper: {name: paper, in: query, schema: {enum: [a4, letter], default: a4}}
    reportLoan:
      name: loan
      in: query
      description: A loan's id or name. The report is then for its lender, and keeps to its dates
      schema: {type: string}
    reportInternal:
      name: internal
      in: query
      description: Include internal notes and all loans. A whole site's report has its loans without it. A limited viewer may not ask for this
      schema: {type: boolean, default: false}
    reportSchedule: {name: id, in: path, required: true, schema: {type: integer}}
    connection: {name: id, in: path, required: true, schema: {type: integer}}

  requestBodies:
    NetworkServerMessage:
      required: true
      content:
        application/json: {}
        application/octet-stream: {}
    AlertRule:
      required: true
      content:
        application/json:
          schema: {$ref: "#/components/schemas/AlertRuleSettings"}
    Destination:
      required: true
      content:
        application/json:
          schema: {$ref: "#/components/schemas/DestinationSettings"}

  responses:
    ListToFillIn:
      description: Applied as it is, it changes nothing
      content:
        application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
    ListOutcome:
      description: What each row did, or would do
      content:
        application/json:
          schema: {$ref: "#/components/schemas/ListOutcome"}
    Problem:
      description: An error (RFC 9457). A 503 has `Retry-After`
      content:
        application/problem+json:
          schema:
            type: object
            required: [title, status, detail]
            properties:
              type: {type: string}
              title: {type: string}
              status: {type: integer}
              detail: {type: string, description: "What is wrong, and what to change"}
              field: {type: string, description: "The parameter or field at fault, such as `hold_s` or `guideline.min_rh_pct`"}
              reason:
                description: With `field`. Later releases may add reasons
                enum: [invalid, missing, wrong_type, unknown_field, out_of_range, too_early, not_found, conflict]
              field_detail: {type: string, description: "`detail` without the field's name, to show beside the field"}
              min: {type: number, description: "For `out_of_range`: inclusive, and in the field's unit"}
              max: {type: number, description: "As `min`"}
              after: {type: string, format: date-time, description: "For `too_early`: the time that the field must be after"}
    Sensor:
      description: The sensor
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Sensor"}
    Series:
      description: Oldest first. A stretch with no readings has no bucket
      content:
        text/csv: {}
        application/json:
          schema:
            oneOf:
              - type: object
                required: [readings, next]
                properties:
                  readings: {type: array, items: {$ref: "#/components/schemas/Reading"}}
                  next: {type: [string, "null"], description: "The next page's URL, relative to the server"}
              - type: object
                required: [buckets, every]
                properties:
                  every: {type: string}
                  buckets: {type: array, maxItems: 50000, items: {$ref: "#/components/schemas/Bucket"}}
    Risk:
      description: The risk
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Risk"}
    RiskSeries:
      description: Oldest first. A step with no data has no point
      content:
        application/json:
          schema: {$ref: "#/components/schemas/RiskSeries"}
    WhatIf:
      description: Both, over the same period
      content:
        application/json:
          schema: {$ref: "#/components/schemas/WhatIf"}
    Advice:
      description: What cannot be known now is null or `unknown`
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Advice"}
    Calculation:
      description: Not rounded
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Calculation"}
    Table:
      description: A row for each temperature, and a column for each RH
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Table"}
    Space:
      description: The space
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Space"}
    Spaces:
      description: By id
      content:
        application/json:
          schema:
            type: object
            required: [spaces]
            properties:
              spaces: {type: array, items: {$ref: "#/components/schemas/Space"}}
    Materials:
      description: The kinds
      content:
        application/json:
          schema:
            type: object
            required: [materials]
            properties:
              materials: {type: array, items: {$ref: "#/components/schemas/Material"}}
    Placement:
      description: The placement
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Placement"}
    Dependents:
      description: What changes if it is deleted
      content:
        application/json:
          schema:
            type: object
            required: [dependents]
            properties:
              dependents: {type: array, items: {$ref: "#/components/schemas/Dependent"}}
    Placements:
      description: Earliest first
      content:
        application/json:
          schema:
            type: object
            required: [placements]
            properties:
              placements: {type: array, items: {$ref: "#/components/schemas/Placement"}}
    Overview:
      description: Worst first
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Overview"}
    Guidelines:
      description: The guidelines
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Guidelines"}
    Guideline:
      description: The guideline
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Guideline"}
    SubjectGuidelines:
      description: Earliest first
      content:
        application/json:
          schema: {$ref: "#/components/schemas/SubjectGuidelines"}
    AppliedGuideline:
      description: The guideline as applied
      content:
        application/json:
          schema: {$ref: "#/components/schemas/AppliedGuideline"}
    Calibration:
      description: The calibration, in metric units
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Calibration"}
    CalibrationRound:
      description: The round
      content:
        application/json:
          schema: {$ref: "#/components/schemas/CalibrationRound"}
    Calibrations:
      description: The calibrations
      content:
        application/json:
          schema:
            type: object
            required: [calibrations]
            properties:
              calibrations: {type: array, items: {$ref: "#/components/schemas/Calibration"}}
    Annotation:
      description: The note or exclusion
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Annotation"}
    Exclusions:
      description: Earliest first
      content:
        application/json:
          schema:
            type: object
            required: [exclusions]
            properties:
              exclusions: {type: array, items: {$ref: "#/components/schemas/Annotation"}}
              of_sensors: {$ref: "#/components/schemas/SensorAnnotations"}
    Notes:
      description: Earliest first
      content:
        application/json:
          schema:
            type: object
            required: [notes]
            properties:
              notes: {type: array, items: {$ref: "#/components/schemas/Annotation"}}
              of_sensors: {$ref: "#/components/schemas/SensorAnnotations"}
    Alert:
      description: The alert
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Alert"}
    AlertRule:
      description: The rule
      content:
        application/json:
          schema: {$ref: "#/components/schemas/AlertRule"}
    Destination:
      description: The destination
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Destination"}
    MailServer:
      description: The SMTP server
      content:
        application/json:
          schema: {$ref: "#/components/schemas/MailServer"}
    Report:
      description: The report, also for a period with no readings
      content:
        application/pdf: {}
    ReportSchedule:
      description: The schedule
      content:
        application/json:
          schema: {$ref: "#/components/schemas/ReportSchedule"}
    Connection:
      description: The connection
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Connection"}
    Settings:
      description: The settings in force
      content:
        application/json:
          schema:
            type: object
            required: [time_zone, public_url, configured]
            properties:
              time_zone: {type: string}
              public_url: {type: [string, "null"]}
              configured: {$ref: "#/components/schemas/ConfiguredSettings"}
    Session:
      description: The caller and the site
      content:
        application/json:
          schema:
            type: object
            required: [role, name, via, spaces, sensors, loan, dates, expires_at, time_zone, public_url, configured, demo, needs_setup]
            properties:
              role: {enum: [admin, editor, viewer, ingest, null], description: A `read` token is a viewer}
              name: {type: [string, "null"], description: The account's or the token's}
              via: {enum: [password, token, no_auth, null]}
              spaces:
                type: [array, "null"]
                items: {type: string}
                description: All the spaces that a limited account sees; null for everyone else
              sensors:
                type: [array, "null"]
                items: {type: string}
                description: All the sensors whose own routes a limited account may use; null for everyone else
              loan: {type: [string, "null"], description: A lender's}
              dates:
                type: array
                description: For each space that the account does not see for all time
                items:
                  type: object
                  required: [space, from, to]
                  properties:
                    space: {type: string}
                    from: {$ref: "#/components/schemas/Time"}
                    to: {$ref: "#/components/schemas/OptionalTime"}
              expires_at: {type: [string, "null"], format: date-time}
              time_zone: {type: string}
              public_url: {type: [string, "null"]}
              configured: {$ref: "#/components/schemas/ConfiguredSettings"}
              demo: {type: boolean}
              needs_setup: {type: boolean, description: There is no account yet}
    User:
      description: The user
      content:
        application/json:
          schema: {$ref: "#/components/schemas/User"}

  schemas:
    Time: {type: string, format: date-time}
    OptionalTime: {type: [string, "null"], format: date-time}
    Figure: {type: [number, "null"]}
    Period:
      type: object
      required: [from, to]
      properties:
        from: {$ref: "#/components/schemas/Time"}
        to: {$ref: "#/components/schemas/Time"}
    Reading:
      type: object
      required: [time]
      properties:
        time: {$ref: "#/components/schemas/Time"}
        temperature_c: {type: number}
        rh_pct: {type: number, description: Over water at every temperature}
        dew_point_c: {type: number}
        dew_point_uncertainty_c: {type: [number, "null"], description: "Plus or minus; in `latest`, when an accuracy is set"}
        frost_point_c: {type: number}
        absolute_humidity_g_m3: {type: number}
        surface_temperature_c: {type: number, description: Of a cold spot}
        surface_rh_pct: {type: number}
        dew_point_margin_c: {type: number, description: "The surface's where there is one, else the air's"}
        probe_temperature_c: {type: number, description: Of a probe that is not on a cold spot}
        lux: {type: number}
        uv_uw_lm: {type: number}
        co2_ppm: {type: number}
        leak: {type: boolean}
        wind_km_h: {type: number}
        battery_v: {type: number}
        battery_pct: {type: number}
    ReadingEvent:
      type: object
      description: The data of a `reading` event
      required: [sensor, space, reading]
      properties:
        sensor: {type: string}
        space: {type: [string, "null"]}
        reading: {$ref: "#/components/schemas/Reading"}
    PostedReading:
      type: object
      description: At least one measurement, under its key in any unit system. Derived fields of a Reading are passed over
      required: [sensor, time]
      properties:
        sensor: {type: string, description: "A DevEUI, or a slug of letters, digits, `-`, `_` and `.`"}
        time: {type: [string, number], description: "Written like `from`; from 2000 to a day ahead"}
        temperature_c: {type: [number, "null"], minimum: -90, maximum: 125}
        rh_pct: {type: [number, "null"], minimum: 0, maximum: 110, description: Read back as at most 100}
        surface_temperature_c: {type: [number, "null"], minimum: -90, maximum: 125}
        probe_temperature_c: {type: [number, "null"], minimum: -90, maximum: 125}
        lux: {type: [number, "null"], minimum: 0, maximum: 200000}
        uv_uw_lm: {type: [number, "null"], minimum: 0, maximum: 10000}
        co2_ppm: {type: [number, "null"], minimum: 0, maximum: 50000}
        leak: {enum: [true, false, 0, 1, null]}
        wind_km_h: {type: [number, "null"], minimum: 0, maximum: 500}
        battery_v: {type: [number, "null"], minimum: 0, maximum: 30}
        battery_pct: {type: [number, "null"], minimum: 0, maximum: 100}
    Bucket:
      type: object
      description: Has the figures of each field of a Reading that occurs in it. The mean is that of the readings
      required: [time, count]
      properties:
        time: {$ref: "#/components/schemas/Time"}
        count: {type: integer}
      additionalProperties:
        type: object
        required: [min, mean, max]
        properties: {min: {type: number}, mean: {type: number}, max: {type: number}}
    SensorState: {enum: [ok, needs_model, silent, retired]}
    FieldMap:
      type: [object, "null"]
      description: For each quantity, where it stands in the network server's decoded object
      additionalProperties:
        type: object
        required: [pointer]
        properties: {pointer: {type: string, description: "RFC 6901. In a list of names and values, a step may be an entry's name"}, unit: {type: string}}
    DecodedValues:
      type: object
      required: [time, values, same_shape]
      properties:
        time: {$ref: "#/components/schemas/OptionalTime"}
        values:
          type: array
          items:
            type: object
            required: [pointer, label, text, quantity, unit]
            properties:
              pointer: {type: string, description: For a field map}
              label: {type: string}
              text: {type: string, description: "The value, with its unit if the object states one"}
              quantity: {type: [string, "null"], description: "What the field map reads it as, or else its key"}
              unit: {type: [string, "null"]}
        same_shape:
          type: array
          description: The other sensors whose objects usually have the same keys, and that no model or other field map reads
          items:
            type: object
            required: [id, name]
            properties: {id: {type: string}, name: {type: string}}
    SensorSettings:
      type: object
      properties:
        name: {type: [string, "null"], description: By default the network server's name for the device}
        model: {type: [string, "null"], description: "A name from `/v1/models`. Setting it drops the field map, and the other way round"}
        field_map: {$ref: "#/components/schemas/FieldMap"}
        sample_interval_s: {type: [integer, "null"], description: For frames that list samples without times}
        probe_on_cold_spot: {type: [boolean, "null"], default: true}
        temperature_accuracy_c: {$ref: "#/components/schemas/Figure"}
        rh_accuracy_pct: {$ref: "#/components/schemas/Figure"}
        retired: {type: [boolean, "null"], default: false, description: "Keeps its history, and never alerts"}
    Sensor:
      type: object
      required: [id, name, state, battery_only, doubt, last_seen, latest, model, model_set_by, field_map, sample_interval_s, probe_on_cold_spot, temperature_accuracy_c, rh_accuracy_pct, retired, created_at]
      properties:
        id: {type: string}
        name: {type: string}
        state: {$ref: "#/components/schemas/SensorState"}
        battery_only: {type: boolean, description: "It is `silent` because its posted readings hold only its battery"}
        doubt: {type: [string, "null"], description: "Names a value in its latest decoded object that may be the temperature or the RH, and was not read"}
        last_seen: {$ref: "#/components/schemas/OptionalTime"}
        latest:
          description: The newest reading, with earlier values that still hold at its time
          oneOf: [{$ref: "#/components/schemas/Reading"}, {type: "null"}]
        model: {type: [string, "null"]}
        model_set_by: {enum: [user, network, null]}
        field_map: {$ref: "#/components/schemas/FieldMap"}
        sample_interval_s: {type: [integer, "null"]}
        probe_on_cold_spot: {type: boolean}
        temperature_accuracy_c: {$ref: "#/components/schemas/Figure"}
        rh_accuracy_pct: {$ref: "#/components/schemas/Figure"}
        retired: {type: boolean}
        created_at: {$ref: "#/components/schemas/Time"}
    Agreement:
      type: [object, "null"]
      description: How the sensor compares with those that share its air, at the end of the range. Null with no neighbor
      required: [drifting, verdict, summary, neighbors, since, days_compared, rh_offset_pct, temperature_offset_c,
                 rh_change_pct, temperature_change_c, rh_uncertainty_pct, course, correction]
      properties:
        drifting: {type: boolean, description: "It is in doubt: the verdict is `drifting` or `disagrees`"}
        verdict:
          enum: [too_few_days, too_unsteady, agrees, disagrees, drifting]
          description: With the first two, Dewline cannot tell. With `disagrees`, no majority says which sensor is wrong
        summary: {type: string}
        neighbors: {type: array, items: {type: string}}
        since: {$ref: "#/components/schemas/OptionalTime", description: About when the drift began}
        days_compared: {type: integer}
        rh_offset_pct: {$ref: "#/components/schemas/Figure", description: "How much higher it reads than they would at its temperature, with any steady part"}
        temperature_offset_c: {$ref: "#/components/schemas/Figure", description: "How much warmer it reads, with any steady part"}
        rh_change_pct: {$ref: "#/components/schemas/Figure", description: "Of the offset, since the comparison began. This is the drift"}
        temperature_change_c: {$ref: "#/components/schemas/Figure", description: "The same. It is a fault only if the dew point moved with it"}
        rh_uncertainty_pct: {$ref: "#/components/schemas/Figure", description: "Of the change, at about 95 %"}
        course:
          type: array
          description: The changes on every seventh day that was compared
          items:
            type: object
            required: [time, rh_change_pct, temperature_change_c]
            properties:
              time: {$ref: "#/components/schemas/Time"}
              rh_change_pct: {type: number}
              temperature_change_c: {type: number}
        correction:
          type: [object, "null"]
          description: Proposed for a sensor that is named. Each step is added in place of the one before
          required: [quantity, steps]
          properties:
            quantity: {type: string, description: It names the unit of the offsets}
            steps:
              type: array
              items:
                type: object
                required: [from, offset]
                properties:
                  from: {$ref: "#/components/schemas/Time"}
                  offset: {type: number}
    Health:
      type: object
      required: [from, to, state, last_seen, usual_interval_s, learning_days_left, agreement, packets, signal, battery, stuck, gap_count, gaps, set_aside_count, set_aside]
      properties:
        from: {$ref: "#/components/schemas/Time"}
        to: {$ref: "#/components/schemas/Time"}
        state: {$ref: "#/components/schemas/SensorState"}
        last_seen: {$ref: "#/components/schemas/OptionalTime"}
        usual_interval_s: {type: [integer, "null"]}
        learning_days_left:
          type: integer
          description: Days of readings until an `unusual` alert can open where it is. It is of now, whatever the range
        agreement: {$ref: "#/components/schemas/Agreement"}
        packets:
          type: object
          required: [received, lost, loss_pct, restarts]
          properties:
            received: {type: integer}
            lost: {type: integer, description: From gaps in the frame counter}
            loss_pct: {$ref: "#/components/schemas/Figure"}
            restarts: {type: integer, description: "Joins and counter restarts, which are no loss"}
        signal:
          type: object
          required: [rssi_dbm, mean_rssi_dbm, snr_db, mean_snr_db, gateway]
          properties:
            rssi_dbm: {$ref: "#/components/schemas/Figure"}
            mean_rssi_dbm: {$ref: "#/components/schemas/Figure"}
            snr_db: {$ref: "#/components/schemas/Figure"}
            mean_snr_db: {$ref: "#/components/schemas/Figure"}
            gateway: {type: [string, "null"]}
        battery:
          type: object
          required: [battery_v, battery_pct, change_in_30_days_v, change_in_30_days_pct, days_left]
          properties:
            battery_v: {$ref: "#/components/schemas/Figure"}
            battery_pct: {$ref: "#/components/schemas/Figure"}
            change_in_30_days_v: {$ref: "#/components/schemas/Figure"}
            change_in_30_days_pct: {$ref: "#/components/schemas/Figure"}
            days_left: {type: [number, "null"], description: Until the percentage's trend reaches 0}
        stuck:
          type: array
          items:
            type: object
            required: [quantity, value, from, to]
            properties:
              quantity: {type: string}
              value: {type: number}
              from: {$ref: "#/components/schemas/Time"}
              to: {$ref: "#/components/schemas/Time"}
        gap_count: {type: integer}
        gaps: {type: array, items: {$ref: "#/components/schemas/Period"}}
        set_aside_count: {type: integer}
        set_aside:
          type: array
          description: History records whose own time is not believable
          items:
            type: object
            required: [claimed_time, uplink_time]
            properties:
              claimed_time: {$ref: "#/components/schemas/Time"}
              uplink_time: {$ref: "#/components/schemas/Time"}
    Uplink:
      type: object
      required: [time, arrived_at, port, counter, hex, decoded, rssi_dbm, snr_db, gateway, outcome, note, readings]
      properties:
        time: {$ref: "#/components/schemas/Time"}
        arrived_at: {$ref: "#/components/schemas/Time"}
        port: {type: integer}
        counter: {type: [integer, "null"]}
        hex: {type: string}
        decoded: {description: "The network server's decoded object, unless the model that it names has read the bytes"}
        rssi_dbm: {$ref: "#/components/schemas/Figure"}
        snr_db: {$ref: "#/components/schemas/Figure"}
        gateway: {type: [string, "null"]}
        outcome: {enum: [stored, no_reading, needs_model, set_aside, join, status]}
        note: {type: [string, "null"], description: "Why the frame, or a part of it, gave no value"}
        readings: {type: array, items: {$ref: "#/components/schemas/Reading"}}
    Token:
      type: object
      required: [id, name, scope, created_at]
      properties:
        id: {type: integer}
        name: {type: string}
        scope: {enum: [ingest, read, admin]}
        created_at: {$ref: "#/components/schemas/Time"}
        token: {type: string, description: "The secret, only in the answer that creates it"}
    Level: {enum: [good, ok, unknown, risk], description: From best to worst}
    Levels:
      type: object
      description: Light and guidelines count towards the whole only when they are known
      required: [mold, corrosion, condensation, chemical, mechanical, light, guidelines]
      properties:
        mold: {$ref: "#/components/schemas/Level"}
        corrosion: {$ref: "#/components/schemas/Level"}
        condensation: {$ref: "#/components/schemas/Level"}
        chemical: {$ref: "#/components/schemas/Level"}
        mechanical: {$ref: "#/components/schemas/Level"}
        light: {$ref: "#/components/schemas/Level"}
        guidelines: {$ref: "#/components/schemas/Level"}
    NotCounted: {type: array, items: {type: string}, description: "The keys of `levels` that do not count towards `level`: `chemical`, where there is no store"}
    WhatToDo: {type: [string, "null"], description: What to do about the finding. Null if nothing needs doing}
    Partial: {type: boolean, description: "The level is good or ok, but readings cover less than half of the period"}
    PeriodCoverage: {type: number, description: "The share of the whole period that has readings, as far as it has happened"}
    Risk:
      type: object
      description: A figure is null when there is no data for it. docs/reference/metrics.md defines each
      required: [from, to, level, partial, coverage_pct, period_coverage_pct, covered_hours, mean_temperature_c, mean_rh_pct, mold, corrosion, condensation, chemical, mechanical, light, guidelines, ashrae]
      properties:
        from: {$ref: "#/components/schemas/Time"}
        to: {$ref: "#/components/schemas/Time"}
        level: {$ref: "#/components/schemas/Level"}
        partial: {$ref: "#/components/schemas/Partial"}
        coverage_pct: {type: number, description: "Of the time from the first reading to the end, or to now"}
        period_coverage_pct: {$ref: "#/components/schemas/PeriodCoverage"}
        covered_hours: {type: number}
        mean_temperature_c: {$ref: "#/components/schemas/Figure"}
        mean_rh_pct: {$ref: "#/components/schemas/Figure"}
        mold: {$ref: "#/components/schemas/Mold"}
        corrosion: {$ref: "#/components/schemas/Corrosion"}
        condensation: {$ref: "#/components/schemas/Condensation"}
        chemical: {$ref: "#/components/schemas/Chemical"}
        mechanical: {$ref: "#/components/schemas/Mechanical"}
        light: {$ref: "#/components/schemas/Light"}
        guidelines: {type: object, additionalProperties: {$ref: "#/components/schemas/Compliance"}, description: By the name of the guideline or the loan}
        ashrae: {$ref: "#/components/schemas/Ashrae"}
        overall: {$ref: "#/components/schemas/Overall"}
        drift:
          type: array
          description: Uncorrected drift in the period, of the sensors that the findings rest on. Left out if there is none, and from a what-if
          items:
            type: object
            required: [sensor, verdict, since, summary]
            properties:
              sensor: {type: [string, "null"], description: "Null, like `since`, for a viewer who may not see it"}
              verdict: {enum: [disagrees, drifting]}
              since: {$ref: "#/components/schemas/OptionalTime"}
              summary: {type: string}
    Overall:
      type: object
      description: For a space, as in the overview. The worst of its own series, its other sensors and the spaces within it, each by its stored settings
      required: [level, partial, levels, not_counted]
      properties:
        level: {$ref: "#/components/schemas/Level"}
        partial: {$ref: "#/components/schemas/Partial"}
        levels: {$ref: "#/components/schemas/Levels"}
        not_counted: {$ref: "#/components/schemas/NotCounted"}
    Mold:
      type: object
      required: [level, summary, advice, partial, risk_factor, worst_year_risk_factor, worst_year_from, worst_year_to, vtt_index, vtt_index_max, vtt_class, germination_progress, days_to_germination, hours_above_isopleth]
      properties:
        level: {$ref: "#/components/schemas/Level"}
        summary: {type: string, description: A plain sentence or two}
        advice: {$ref: "#/components/schemas/WhatToDo"}
        partial: {$ref: "#/components/schemas/Partial"}
        risk_factor: {type: [number, "null"], description: "Spores germinate at 1"}
        worst_year_risk_factor: {type: [number, "null"], description: "Of the worst twelve months, which set the level. Null if the readings span a year or less"}
        worst_year_from: {$ref: "#/components/schemas/OptionalTime"}
        worst_year_to: {$ref: "#/components/schemas/OptionalTime"}
        vtt_index: {type: [number, "null"], description: "0 to 6, at the end of the period. It is carried from the start of the record"}
        vtt_index_max: {$ref: "#/components/schemas/Figure"}
        vtt_class: {type: string}
        germination_progress: {type: [number, "null"], description: "The risk factor since the same month began a year before the period's last reading"}
        days_to_germination: {type: [number, "null"], description: "If the climate of the last 24 hours goes on. Null once mold has germinated"}
        hours_above_isopleth: {$ref: "#/components/schemas/Figure"}
    Corrosion:
      type: object
      required: [level, summary, advice, partial, max_emc_pct, wet_hours, wetness_class, critical_rh]
      properties:
        level: {$ref: "#/components/schemas/Level"}
        summary: {type: string, description: A plain sentence or two}
        advice: {$ref: "#/components/schemas/WhatToDo"}
        partial: {$ref: "#/components/schemas/Partial"}
        max_emc_pct: {$ref: "#/components/schemas/Figure"}
        wet_hours: {$ref: "#/components/schemas/Figure"}
        wetness_class: {type: [integer, "null"], description: "1 to 5, after ISO 9223"}
        critical_rh: {type: object, additionalProperties: {$ref: "#/components/schemas/CriticalRh"}, description: "For iron, bronze, pyrite and glass"}
    CriticalRh:
      type: object
      required: [min_rh_pct, max_rh_pct, hours_above, hours_below, severe_hours]
      properties:
        min_rh_pct: {$ref: "#/components/schemas/Figure"}
        max_rh_pct: {$ref: "#/components/schemas/Figure"}
        hours_above: {$ref: "#/components/schemas/Figure"}
        hours_below: {$ref: "#/components/schemas/Figure"}
        severe_hours: {$ref: "#/components/schemas/Figure"}
    Condensation:
      type: object
      required: [level, summary, advice, partial, hours, hours_near_dew_point, min_margin_c]
      properties:
        level: {$ref: "#/components/schemas/Level"}
        summary: {type: string, description: A plain sentence or two}
        advice: {$ref: "#/components/schemas/WhatToDo"}
        partial: {$ref: "#/components/schemas/Partial"}
        hours: {type: [number, "null"], description: "With a dew point margin of 0 or less"}
        hours_near_dew_point: {type: [number, "null"], description: "With a margin of 1 K or less"}
        min_margin_c: {$ref: "#/components/schemas/Figure"}
    Chemical:
      type: object
      required: [level, summary, advice, partial, sets_level, twpi_years, lifetime_multiplier, activation_energy_kj_mol]
      properties:
        level: {$ref: "#/components/schemas/Level"}
        summary: {type: string, description: A plain sentence or two}
        advice: {$ref: "#/components/schemas/WhatToDo"}
        partial: {$ref: "#/components/schemas/Partial"}
        sets_level: {type: boolean, description: "False for organic materials outside a store. Show `twpi_years` then, and not the level"}
        twpi_years: {type: [number, "null"], description: "Time-weighted preservation index"}
        lifetime_multiplier: {type: [number, "null"], description: "Against 20 °C and 50 %RH"}
        activation_energy_kj_mol: {type: number}
    Mechanical:
      type: object
      required: [level, summary, advice, partial, min_emc_pct, max_emc_pct, dimensional_change_pct, provisional, felt_by]
      properties:
        level: {$ref: "#/components/schemas/Level"}
        summary: {type: string, description: A plain sentence or two}
        advice: {$ref: "#/components/schemas/WhatToDo"}
        partial: {$ref: "#/components/schemas/Partial"}
        min_emc_pct: {$ref: "#/components/schemas/Figure"}
        max_emc_pct: {$ref: "#/components/schemas/Figure"}
        dimensional_change_pct: {$ref: "#/components/schemas/Figure"}
        provisional: {type: boolean, description: There are less than 15 days of readings}
        felt_by:
          type: object
          description: What four typical objects felt, each by its response time
          required: [canvas, sculpture, panel, furniture]
          properties:
            canvas: {$ref: "#/components/schemas/Strain"}
            sculpture: {$ref: "#/components/schemas/Strain"}
            panel: {$ref: "#/components/schemas/Strain"}
            furniture: {$ref: "#/components/schemas/Strain"}
    Strain:
      type: object
      required: [min_rh_pct, max_rh_pct, max_strain_pct, max_strain_at, yield_strain_pct, crack_strain_pct, cracking_hours]
      properties:
        min_rh_pct: {$ref: "#/components/schemas/Figure"}
        max_rh_pct: {$ref: "#/components/schemas/Figure"}
        max_strain_pct: {$ref: "#/components/schemas/Figure"}
        max_strain_at: {$ref: "#/components/schemas/OptionalTime"}
        yield_strain_pct: {type: number}
        crack_strain_pct: {type: number}
        cracking_hours: {type: [number, "null"], description: "Over `crack_strain_pct`. Null for furniture, as is `max_strain_at`"}
    Light:
      type: object
      required: [level, summary, advice, partial, coverage_pct, period_coverage_pct, covered_hours, lux_hours, max_lux, lux_limit, hours_above_lux_limit, hours_above_twice_lux_limit, hours_above_uv_limit, sensitivity, budget_lux_hours, year_lux_hours, budget_runs_out_at]
      properties:
        level: {$ref: "#/components/schemas/Level"}
        summary: {type: string, description: A plain sentence or two}
        advice: {$ref: "#/components/schemas/WhatToDo"}
        partial: {$ref: "#/components/schemas/Partial"}
        coverage_pct: {type: number, description: "Of the time from the first reading to the end, or to now"}
        period_coverage_pct: {$ref: "#/components/schemas/PeriodCoverage"}
        covered_hours: {type: number}
        lux_hours: {$ref: "#/components/schemas/Figure"}
        max_lux: {$ref: "#/components/schemas/Figure"}
        lux_limit: {$ref: "#/components/schemas/Figure"}
        hours_above_lux_limit: {$ref: "#/components/schemas/Figure"}
        hours_above_twice_lux_limit: {$ref: "#/components/schemas/Figure"}
        hours_above_uv_limit: {$ref: "#/components/schemas/Figure"}
        sensitivity: {type: string}
        budget_lux_hours: {type: [number, "null"], description: "For a year"}
        year_lux_hours: {type: [number, "null"], description: "Spent in the calendar year in which the period ends"}
        budget_runs_out_at: {$ref: "#/components/schemas/OptionalTime"}
    Compliance:
      type: object
      required: [level, summary, advice, partial, guideline, title, from, to, sets_level, provisional, coverage_pct, period_coverage_pct, covered_hours, in_band_pct, all_rules_pct, rules_pct, excursion_count, excursions]
      properties:
        level: {$ref: "#/components/schemas/Level"}
        summary: {type: string, description: A plain sentence or two}
        advice: {$ref: "#/components/schemas/WhatToDo"}
        partial: {$ref: "#/components/schemas/Partial"}
        guideline: {type: string}
        title: {type: string}
        from: {$ref: "#/components/schemas/Time"}
        to: {$ref: "#/components/schemas/Time"}
        sets_level: {type: boolean, description: "False for Bizot's, shown for comparison where no guideline applies"}
        provisional: {type: boolean, description: "It needs a year of readings, and has less"}
        coverage_pct: {type: number, description: "Of the time from the first reading to the end, or to now"}
        period_coverage_pct: {$ref: "#/components/schemas/PeriodCoverage"}
        covered_hours: {type: number}
        in_band_pct: {type: [number, "null"], description: "Of the covered time, within the limits of temperature and RH"}
        all_rules_pct: {type: [number, "null"], description: "Within those of the daily swings too"}
        rules_pct: {type: object, additionalProperties: {type: number}, description: For each rule that has a limit}
        annual_mean_temperature_c: {$ref: "#/components/schemas/Figure"}
        max_annual_mean_temperature_c: {$ref: "#/components/schemas/Figure"}
        low_fluctuation_pct: {$ref: "#/components/schemas/Figure"}
        high_fluctuation_pct: {$ref: "#/components/schemas/Figure"}
        excursion_count: {type: integer}
        excursions: {type: array, maxItems: 50, items: {$ref: "#/components/schemas/Excursion"}, description: "The longest, oldest first"}
    Excursion:
      type: object
      required: [rule, side, start, end, hours, peak, peak_at, limit, unit]
      properties:
        rule: {enum: [temperature, rh, temperature_swing, rh_swing, lux, uv], description: The last two are only of loans}
        side: {enum: [above, below]}
        start: {$ref: "#/components/schemas/Time"}
        end: {$ref: "#/components/schemas/Time"}
        hours: {type: number}
        peak: {type: number}
        peak_at: {$ref: "#/components/schemas/Time"}
        limit: {type: number}
        unit: {type: string, description: Of `peak` and `limit`}
    Ashrae:
      type: object
      required: [highest_type, provisional, types_pct]
      properties:
        highest_type: {enum: [AA, A1, A2, B, C, D, none, null]}
        provisional: {type: boolean, description: There is less than a year of readings}
        types_pct: {type: object, additionalProperties: {$ref: "#/components/schemas/Figure"}, description: The share of time that meets each type}
    WhatIf:
      type: object
      required: [actual, what_if]
      properties:
        actual: {$ref: "#/components/schemas/Risk"}
        what_if: {$ref: "#/components/schemas/Risk"}
    Estimate:
      type: [object, "null"]
      description: "Null where it cannot be told"
      required: [low, expected, high]
      properties:
        low: {type: number}
        expected: {type: number}
        high: {type: number}
    HalfTimeDoubt: {enum: [too_few_days, too_little_change, does_not_follow, null], description: Why there is no half-time}
    Swing:
      type: [object, "null"]
      description: "From the lowest to the highest, in points of RH"
      required: [case_rh_pct, room_rh_pct]
      properties:
        case_rh_pct: {type: number}
        room_rh_pct: {type: number}
    Buffering:
      type: object
      required: [from, to, room, half_time_days, half_time_low_days, half_time_high_days, doubt, days_used, rh_offset_pct, rh_error_pct, mean_temperature_c, trend, parts, swing_ratio, daily_swing, seasonal_swing_ratio, seasonal_swing, openings, gel, days]
      properties:
        from: {$ref: "#/components/schemas/Time"}
        to: {$ref: "#/components/schemas/Time"}
        room: {type: [string, "null"], description: "The space around it, if there is one that you may see"}
        half_time_days: {type: [number, "null"], description: "The time in which the case closes half of the gap to its room's RH. It is not a rate of air exchange"}
        half_time_low_days: {type: [number, "null"], description: "With the next, the 95 % range. Where there is no figure, one end may still be known"}
        half_time_high_days: {$ref: "#/components/schemas/Figure"}
        doubt: {$ref: "#/components/schemas/HalfTimeDoubt"}
        days_used: {type: integer}
        rh_offset_pct: {type: [number, "null"], description: "How much higher the case's sensor reads than the room's, in the same air"}
        rh_error_pct: {type: [number, "null"], description: "The fit's root mean square error, in daily means"}
        mean_temperature_c: {$ref: "#/components/schemas/Figure"}
        trend: {enum: [shorter, no_clear_change, longer, null], description: "Of the half-time, from the first part to the last"}
        parts:
          type: array
          description: "The same fit for each part of about three months"
          items:
            type: object
            required: [from, to, half_time_days, half_time_low_days, half_time_high_days, doubt, days_used]
            properties:
              from: {$ref: "#/components/schemas/Time"}
              to: {$ref: "#/components/schemas/Time"}
              half_time_days: {$ref: "#/components/schemas/Figure"}
              half_time_low_days: {$ref: "#/components/schemas/Figure"}
              half_time_high_days: {$ref: "#/components/schemas/Figure"}
              doubt: {$ref: "#/components/schemas/HalfTimeDoubt"}
              days_used: {type: integer}
        swing_ratio: {type: [number, "null"], description: "The case's mean daily swing over its room's"}
        daily_swing: {$ref: "#/components/schemas/Swing"}
        seasonal_swing_ratio: {type: [number, "null"], description: "The same for 30-day means. It needs 270 days"}
        seasonal_swing: {$ref: "#/components/schemas/Swing"}
        openings:
          type: [array, "null"]
          description: "Changes too sudden for the closed case. Null with too few days to tell"
          items:
            type: object
            required: [time, rh_change_pct]
            properties:
              time: {$ref: "#/components/schemas/Time"}
              rh_change_pct: {type: number}
        gel:
          type: object
          required: [min_rh_pct, max_rh_pct, gel_buffering_g_kg_pct, half_time_needed_days, needed_kg, reconditioning]
          properties:
            min_rh_pct: {type: number}
            max_rh_pct: {type: number}
            gel_buffering_g_kg_pct: {type: number}
            half_time_needed_days: {type: [number, "null"], description: "To hold that band for a year from its middle. It needs 270 days"}
            needed_kg: {$ref: "#/components/schemas/Estimate"}
            reconditioning:
              type: [object, "null"]
              required: [expected_at, earliest_at, outside_now, basis]
              properties:
                expected_at: {type: [string, "null"], format: date-time, description: "When it leaves the band. Null if that is not within a year"}
                earliest_at: {type: [string, "null"], format: date-time, description: "The same with the shortest half-time that fits"}
                outside_now: {type: boolean}
                basis: {enum: [last_year, last_month], description: What the room is taken to repeat}
        days:
          type: array
          description: "Daily means, without the days around an opening"
          items:
            type: object
            required: [time, case_rh_pct, room_rh_pct, fitted_rh_pct]
            properties:
              time: {$ref: "#/components/schemas/Time"}
              case_rh_pct: {type: number}
              room_rh_pct: {type: number, description: "At the case's temperature"}
              fitted_rh_pct: {$ref: "#/components/schemas/Figure"}
    Heater: {enum: [electric, heat_pump, gas_boiler]}
    Strategy:
      type: object
      required: [name, holds, energy_kwh, heat_kwh, machines_kwh, bought_kwh, water_kg, water_range_kg, cost, co2_kg, risk]
      properties:
        name: {enum: [as_it_was, conservation_heating, dehumidifier, humidifier, bizot_band, tight_band]}
        holds:
          type: object
          description: "The limits that it always keeps"
          required: [min_temperature_c, max_temperature_c, min_rh_pct, max_rh_pct]
          properties:
            min_temperature_c: {$ref: "#/components/schemas/Figure"}
            max_temperature_c: {$ref: "#/components/schemas/Figure"}
            min_rh_pct: {$ref: "#/components/schemas/Figure"}
            max_rh_pct: {$ref: "#/components/schemas/Figure"}
        energy_kwh: {$ref: "#/components/schemas/Estimate"}
        heat_kwh: {type: [number, "null"], description: "The part of `energy_kwh` that is heat, before the heater's efficiency"}
        machines_kwh: {type: [number, "null"], description: "The rest of it: electricity for drying, humidifying and cooling"}
        bought_kwh: {$ref: "#/components/schemas/Estimate"}
        water_kg: {type: [number, "null"], description: "Taken out of the air and put into it"}
        water_range_kg: {$ref: "#/components/schemas/Estimate"}
        cost: {$ref: "#/components/schemas/Estimate"}
        co2_kg: {$ref: "#/components/schemas/Estimate"}
        risk: {$ref: "#/components/schemas/Risk"}
    StrategyComparison:
      type: object
      required: [from, to, covered_hours, weather_source, assumptions, strategies]
      properties:
        from: {$ref: "#/components/schemas/Time"}
        to: {$ref: "#/components/schemas/Time"}
        covered_hours: {type: number, description: The estimates are sums over these hours alone}
        weather_source: {type: [string, "null"], description: "The provider of the site's weather, which must be credited where this is shown"}
        assumptions:
          type: object
          required: [min_temperature_c, max_temperature_c, min_rh_pct, max_rh_pct, heated, humidity_controlled, volume_m3, air_changes_per_h, heat_loss_w_k, heater, heater_efficiency, electricity_price, gas_price, electricity_co2_kg_kwh, drying_kwh_kg]
          properties:
            min_temperature_c: {type: number}
            max_temperature_c: {type: number}
            min_rh_pct: {type: number}
            max_rh_pct: {type: number}
            heated: {type: [boolean, "null"], description: Null without enough outdoor data}
            humidity_controlled: {type: [boolean, "null"]}
            volume_m3: {$ref: "#/components/schemas/Figure"}
            air_changes_per_h: {$ref: "#/components/schemas/Figure"}
            heat_loss_w_k: {$ref: "#/components/schemas/Figure"}
            heater: {$ref: "#/components/schemas/Heater"}
            heater_efficiency: {type: number}
            electricity_price: {type: number}
            gas_price: {type: number}
            electricity_co2_kg_kwh: {type: number}
            drying_kwh_kg: {type: number}
        strategies: {type: array, items: {$ref: "#/components/schemas/Strategy"}}
    RiskSeries:
      type: object
      required: [from, to, step_s, points]
      properties:
        from: {$ref: "#/components/schemas/Time"}
        to: {$ref: "#/components/schemas/Time"}
        step_s: {type: integer}
        points: {type: array, maxItems: 20000, items: {$ref: "#/components/schemas/RiskPoint"}}
    RiskPoint:
      type: object
      description: "`vtt_index` and `emc_pct` are at the step's end. Those before them cover the step, and those after run from `from`"
      required: [time]
      properties:
        time: {$ref: "#/components/schemas/Time"}
        covered_hours: {$ref: "#/components/schemas/Figure"}
        temperature_c: {$ref: "#/components/schemas/Figure"}
        rh_pct: {$ref: "#/components/schemas/Figure"}
        surface_rh_pct: {$ref: "#/components/schemas/Figure"}
        isopleth_rh_pct: {$ref: "#/components/schemas/Figure"}
        min_margin_c: {$ref: "#/components/schemas/Figure"}
        preservation_index_years: {$ref: "#/components/schemas/Figure"}
        lifetime_multiplier: {$ref: "#/components/schemas/Figure"}
        vtt_index: {$ref: "#/components/schemas/Figure"}
        emc_pct: {$ref: "#/components/schemas/Figure"}
        risk_factor: {$ref: "#/components/schemas/Figure"}
        twpi_years: {$ref: "#/components/schemas/Figure"}
        dimensional_change_pct: {$ref: "#/components/schemas/Figure"}
        wet_hours: {$ref: "#/components/schemas/Figure"}
        condensation_hours: {$ref: "#/components/schemas/Figure"}
        lux_hours: {$ref: "#/components/schemas/Figure"}
        hours_above_critical_rh: {type: object, additionalProperties: {$ref: "#/components/schemas/Figure"}}
    Forecast:
      type: object
      required: [issued_at, basis, summary, weather, hours, risk, skill, airing]
      properties:
        issued_at: {$ref: "#/components/schemas/Time"}
        basis: {enum: [weather, history, none], description: "With `none` it assumes no change, since the record is short or shows no skill"}
        summary: {type: string, description: "What it rests on, in words"}
        weather:
          type: [object, "null"]
          description: That of the space's site, if any has been fetched
          required: [source, fetched_at, stale]
          properties:
            source: {type: string}
            fetched_at: {$ref: "#/components/schemas/Time"}
            stale: {type: boolean}
        hours:
          type: array
          description: The next 168 whole hours. None if the space has had no temperature and RH for three days
          items: {$ref: "#/components/schemas/ForecastHour"}
        risk: {$ref: "#/components/schemas/Risk", description: "Of the expected values, with the models carried on from their present state. Light and the ASHRAE type are unknown"}
        skill: {$ref: "#/components/schemas/ForecastSkill"}
        airing:
          type: [array, "null"]
          description: The best time of each day on which airing helps, within 96 hours. Null for a case, and with no weather to come
          items: {$ref: "#/components/schemas/AiringTime"}
    ForecastHour:
      type: object
      required: [time, temperature_c, rh_pct, dew_point_margin_c, surface_temperature_c]
      properties:
        time: {$ref: "#/components/schemas/Time"}
        temperature_c: {$ref: "#/components/schemas/ForecastBand"}
        rh_pct: {$ref: "#/components/schemas/ForecastBand"}
        dew_point_margin_c: {$ref: "#/components/schemas/ForecastBand", description: "Of the cold surface, or else of the air"}
        surface_temperature_c: {oneOf: [{$ref: "#/components/schemas/ForecastBand"}, {type: "null"}]}
    ForecastBand:
      type: object
      description: It should hold the truth 80 % of the time
      required: [low, expected, high]
      properties:
        low: {type: number}
        expected: {type: number}
        high: {type: number}
    ForecastSkill:
      type: object
      required: [source, days, summary, in_band_pct, rh_warning_hours, temperature_warning_hours, leads]
      properties:
        source: {enum: [issued, forward_test, none], description: "The forecasts as they were issued or, until there are enough, a test on the space's past"}
        days: {type: integer, description: On which the judged forecasts began}
        summary: {type: string}
        in_band_pct: {$ref: "#/components/schemas/Figure", description: How often the RH stayed in the band of issued forecasts}
        rh_warning_hours: {type: integer, description: "How far ahead it has earned the right to warn of damp, or 0"}
        temperature_warning_hours: {type: integer}
        leads:
          type: array
          description: For each whole day ahead. Errors are root mean squares, and about four in five are smaller than the usual one
          items:
            type: object
            required: [hours, rh_error_pct, usual_rh_error_pct, no_change_rh_error_pct, temperature_error_c, usual_temperature_error_c, no_change_temperature_error_c]
            properties:
              hours: {type: integer}
              rh_error_pct: {type: number}
              usual_rh_error_pct: {type: number}
              no_change_rh_error_pct: {type: number}
              temperature_error_c: {type: number}
              usual_temperature_error_c: {type: number}
              no_change_temperature_error_c: {type: number}
    AiringTime:
      type: object
      required: [from, to, effect, resulting_rh_pct, briefly]
      properties:
        from: {$ref: "#/components/schemas/Time"}
        to: {$ref: "#/components/schemas/Time"}
        effect: {enum: [dries, no_clear_effect, wets]}
        resulting_rh_pct: {type: number, description: Of the outdoor air at the room's temperature}
        briefly: {type: boolean, description: "The air outside is too cold, too warm or too dry to be let in for long"}
    Advice:
      type: object
      required: [indoors, outdoors, airing, target, unwrapping, plan]
      properties:
        indoors: {$ref: "#/components/schemas/PresentAir"}
        outdoors: {$ref: "#/components/schemas/PresentAir"}
        airing: {$ref: "#/components/schemas/Airing"}
        target: {$ref: "#/components/schemas/RhTarget"}
        unwrapping: {$ref: "#/components/schemas/Unwrapping"}
        plan: {$ref: "#/components/schemas/ClimatePlan"}
    ClimatePlan:
      type: [object, "null"]
      description: The gentlest change that brings the air within its limits. Null with no `indoors`, and for a sensor that is outdoors or on a cold spot
      required: [sources, unmet, min_temperature_c, max_temperature_c, min_rh_pct, max_rh_pct, target_refused, temperature_c, moisture, rh_pct, in_case, airing]
      properties:
        sources: {type: array, items: {type: string}, description: "The guidelines, loans and materials that set the limits. With none, they are 40 to 60 %RH"}
        unmet: {type: array, items: {type: string}, description: Those that no climate can suit together with the others}
        min_temperature_c: {$ref: "#/components/schemas/Figure"}
        max_temperature_c: {$ref: "#/components/schemas/Figure"}
        min_rh_pct: {$ref: "#/components/schemas/Figure"}
        max_rh_pct: {$ref: "#/components/schemas/Figure"}
        target_refused: {type: boolean, description: "`target_rh` is outside the limits, so the plan aims at those"}
        temperature_c: {type: [number, "null"], description: "The temperature to go to, or null to leave it"}
        moisture: {enum: [keep, remove, add]}
        rh_pct: {type: number, description: Once that is done}
        in_case: {type: boolean, description: The air is that of a display case}
        airing: {enum: [air, air_briefly, keep_shut, null], description: "Null for a case, and with no `outdoors`"}
    PresentAir:
      type: [object, "null"]
      description: Null unless both values are from the last two hours
      required: [time, temperature_c, rh_pct]
      properties:
        time: {$ref: "#/components/schemas/Time"}
        temperature_c: {type: number}
        rh_pct: {type: number}
        weather_source: {type: [string, "null"], description: "The weather service that it is from, if no sensor measured it"}
    Weather:
      type: object
      required: [site, source, fetched_at, stale, problem, archive_problem, bias, credits, every_s, hours]
      properties:
        site: {type: [string, "null"], description: "The nearest space around this one that has coordinates, if you may see it"}
        source: {enum: [open-meteo, met-norway, simulated, null], description: Null while the site has no coordinates}
        fetched_at: {$ref: "#/components/schemas/OptionalTime"}
        stale: {type: boolean, description: "It was not fetched in the last six hours, or its forecast was made over a day ago"}
        problem: {type: [string, "null"], description: "Why the last fetch failed, or what the service warns of"}
        archive_problem: {type: [string, "null"], description: Why the history could not be completed}
        bias:
          type: object
          description: What is added to the service's coming hours, as learnt from an outdoor sensor
          required: [temperature_offset_c, dew_point_offset_c]
          properties:
            temperature_offset_c: {type: number}
            dew_point_offset_c: {type: number}
        credits:
          type: array
          description: Show these wherever you show the hours, and say that the data was changed
          items:
            type: object
            required: [title, url, licence_url]
            properties:
              title: {type: string}
              url: {type: [string, "null"]}
              licence_url: {type: [string, "null"]}
        every_s: {type: integer, description: "3600, unless `points` asks for fewer"}
        hours:
          type: array
          items:
            type: object
            required: [time, temperature_c, rh_pct, dew_point_c, source, forecast]
            properties:
              time: {$ref: "#/components/schemas/Time", description: "A sensor's values are the means of the hour before it"}
              temperature_c: {type: number}
              rh_pct: {$ref: "#/components/schemas/Figure"}
              dew_point_c: {$ref: "#/components/schemas/Figure"}
              source: {enum: [sensor, open-meteo, met-norway, simulated]}
              forecast: {type: boolean, description: It was still to come when it was fetched}
    WeatherService:
      type: object
      required: [provider, title, forecast_host, archive_host, search_host, contact, has_api_key]
      properties:
        provider: {enum: [open-meteo, met-norway, simulated]}
        title: {type: string}
        forecast_host: {type: [string, "null"], description: "Null in the demo, which asks no host"}
        archive_host: {type: [string, "null"], description: Null if the service has no history}
        search_host: {type: [string, "null"], description: Null if the service has no search for places}
        contact: {type: [string, "null"], description: It goes with each request}
        has_api_key: {type: boolean}
    FoundPlace:
      type: object
      required: [name, region, latitude, longitude]
      properties:
        name: {type: string}
        region: {type: string, description: With its country. It may be empty}
        latitude: {type: number}
        longitude: {type: number}
    Airing:
      type: object
      required: [effect, summary, resulting_rh_pct]
      properties:
        effect: {enum: [dries, no_clear_effect, wets, unknown]}
        summary: {type: string}
        resulting_rh_pct: {type: [number, "null"], description: "Of the outdoor air at the indoor temperature. Over 100, it would condense"}
    RhTarget:
      type: object
      required: [rh_pct, temperature_c, temperature_change_c]
      properties:
        rh_pct: {type: number}
        temperature_c: {type: [number, "null"], description: "At which the air has that RH. It may be far from any that the room should have: see `plan`"}
        temperature_change_c: {$ref: "#/components/schemas/Figure"}
    Unwrapping:
      type: object
      required: [condenses_at_c, safe_from_c]
      properties:
        condenses_at_c: {$ref: "#/components/schemas/Figure"}
        safe_from_c: {type: [number, "null"], description: "How warm an object must be before it is unwrapped"}
    Calculation:
      type: object
      description: A figure is null where its formula does not apply, or its input is not given
      required: [formula, units, temperature_c, rh_pct]
      properties:
        formula: {type: string}
        units: {enum: [metric, imperial, si]}
        temperature_c: {$ref: "#/components/schemas/Figure"}
        rh_pct: {$ref: "#/components/schemas/Figure"}
        dew_point_c: {$ref: "#/components/schemas/Figure"}
        dew_point_uncertainty_c: {$ref: "#/components/schemas/Figure"}
        frost_point_c: {$ref: "#/components/schemas/Figure"}
        surface_temperature_c: {$ref: "#/components/schemas/Figure"}
        surface_rh_pct: {$ref: "#/components/schemas/Figure"}
        dew_point_margin_c: {$ref: "#/components/schemas/Figure"}
        absolute_humidity_g_m3: {$ref: "#/components/schemas/Figure"}
        vapor_pressure_pa: {$ref: "#/components/schemas/Figure"}
        saturation_pressure_pa: {$ref: "#/components/schemas/Figure"}
        wet_bulb_c: {$ref: "#/components/schemas/Figure"}
        mixing_ratio_g_kg: {$ref: "#/components/schemas/Figure"}
        specific_humidity_g_kg: {$ref: "#/components/schemas/Figure"}
        enthalpy_kj_kg: {$ref: "#/components/schemas/Figure"}
        wind_km_h: {$ref: "#/components/schemas/Figure"}
        wind_chill_c: {$ref: "#/components/schemas/Figure"}
        heat_index_c: {$ref: "#/components/schemas/Figure"}
        apparent_temperature_c: {$ref: "#/components/schemas/Figure"}
    Grid: {type: array, items: {type: array, items: {$ref: "#/components/schemas/Figure"}}}
    Table:
      type: object
      required: [formula, units, temperature_c, rh_pct, dew_point_c, dew_point_margin_c, error_c, formulas]
      properties:
        formula: {type: string}
        units: {enum: [metric, imperial, si]}
        temperature_c: {type: array, items: {type: number}}
        rh_pct: {type: array, items: {type: number}}
        dew_point_c: {$ref: "#/components/schemas/Grid"}
        dew_point_margin_c: {$ref: "#/components/schemas/Grid"}
        error_c: {$ref: "#/components/schemas/Grid", description: The formula's dew point less the exact one}
        formulas: {type: array, items: {$ref: "#/components/schemas/FormulaError"}}
    FormulaError:
      type: object
      description: An approximation's largest error in the table, and where it is
      required: [name, title, max_error_c, temperature_c, rh_pct]
      properties:
        name: {type: string}
        title: {type: string}
        max_error_c: {type: number}
        temperature_c: {type: number}
        rh_pct: {type: number}
    GivenTime:
      type: [string, number, "null"]
      description: |
        RFC 3339, Unix seconds or milliseconds, or a date, which begins in `tz` if that is given, and else in the
        server's `time_zone`
    Latest:
      description: The newest reading, however old, with earlier values that still hold at its time
      oneOf: [{$ref: "#/components/schemas/Reading"}, {type: "null"}]
    Material: {type: object, required: [name, title], properties: {name: {type: string}, title: {type: string}}}
    SpaceKind: {enum: [site, room, case], default: room}
    SpaceSettings:
      type: object
      properties:
        id: {type: [string, "null"], description: "Only when creating. By default made from the name"}
        name: {type: [string, "null"], description: By default the id}
        kind: {$ref: "#/components/schemas/SpaceKind"}
        parent: {type: [string, "null"], description: The id of the space around it}
        materials: {type: [array, "null"], items: {type: string}, description: "Names from `/v1/materials`. With none, the parent's apply"}
        use: {enum: [display, storage, null], description: "Ageing sets a level only in storage. With none, the parent's applies, and at the top `display`"}
        temperature_factor: {type: [number, "null"], minimum: 0, maximum: 1, description: "Of the coldest outside wall, to estimate it from an outdoor sensor"}
        light_budget_lux_hours: {type: [number, "null"], description: For a year. By default the materials choose it}
        instructions: {type: [string, "null"], description: "For whoever is called out to an alert, in at most 1,000 bytes. With none, the parent's apply"}
        latitude: {type: [number, "null"], minimum: -90, maximum: 90, description: "With `longitude`, in degrees of WGS 84. Giving them is the consent to send them to the weather provider, so only an admin may"}
        longitude: {type: [number, "null"], minimum: -180, maximum: 180, description: "East is positive"}
        volume_m3: {type: [number, "null"], minimum: 0.001, maximum: 1000000, description: "Of its air"}
        air_changes_per_h: {type: [number, "null"], minimum: 0.001, maximum: 50, description: "With the air outside it"}
        heat_loss_w_k: {type: [number, "null"], minimum: 0, maximum: 1000000, description: "Through its walls, roof and floor, without the air change"}
        gel_kg: {type: [number, "null"], minimum: 0, maximum: 10000, description: "The silica gel in a case"}
        gel_buffering_g_kg_pct: {type: [number, "null"], minimum: 0.1, maximum: 50, description: "The grams of water that a kilogram of its gel takes up for one point of RH"}
        wall: {enum: [light, brick, stone, null], description: "The kind of its coldest outside wall, which sets how slowly that warms"}
    Space:
      type: object
      required: [id, name, kind, parent, materials, use, temperature_factor, light_budget_lux_hours, instructions, latitude, longitude, wall, volume_m3, air_changes_per_h, heat_loss_w_k, gel_kg, gel_buffering_g_kg_pct, sensors, latest, created_at]
      properties:
        id: {type: string}
        name: {type: string}
        kind: {$ref: "#/components/schemas/SpaceKind"}
        parent: {type: [string, "null"]}
        materials: {type: array, items: {type: string}}
        use: {enum: [display, storage, null]}
        temperature_factor: {$ref: "#/components/schemas/Figure"}
        light_budget_lux_hours: {$ref: "#/components/schemas/Figure"}
        instructions: {type: [string, "null"], description: Its own}
        latitude: {$ref: "#/components/schemas/Figure"}
        longitude: {$ref: "#/components/schemas/Figure"}
        volume_m3: {$ref: "#/components/schemas/Figure"}
        air_changes_per_h: {$ref: "#/components/schemas/Figure"}
        heat_loss_w_k: {$ref: "#/components/schemas/Figure"}
        gel_kg: {$ref: "#/components/schemas/Figure"}
        gel_buffering_g_kg_pct: {$ref: "#/components/schemas/Figure"}
        wall: {enum: [light, brick, stone, null]}
        sensors: {type: array, items: {type: string}, description: Those that are placed there now}
        latest: {$ref: "#/components/schemas/Latest"}
        created_at: {$ref: "#/components/schemas/Time"}
    Role:
      enum: [air, cold_spot, outdoor]
      default: air
      description: |
        With `cold_spot`, the sensor's air temperature is the space's surface temperature. An `outdoor` sensor supplies
        the wind, and serves the cold wall and the advice of the space and of those within it.
    Quantities:
      type: [array, "null"]
      description: What the sensor supplies. Null is temperature, RH and whatever else no other placement names
      items: {enum: [temperature_c, rh_pct, surface_temperature_c, probe_temperature_c, lux, uv_uw_lm, co2_ppm, leak, wind_km_h]}
    PlacementSettings:
      type: object
      properties:
        sensor: {type: string, description: "Required when creating, and only then"}
        replaces: {type: [string, "null"], description: "Only when creating. A sensor that leaves the space, and hands on its role, quantities and `primary`"}
        from: {$ref: "#/components/schemas/GivenTime", description: "By default now. If it replaces a silent sensor, its first reading since that one's last"}
        to: {$ref: "#/components/schemas/GivenTime", description: By default no end}
        role: {oneOf: [{$ref: "#/components/schemas/Role"}, {type: "null"}]}
        quantities: {$ref: "#/components/schemas/Quantities"}
        primary: {type: boolean, description: By default true unless another is primary for the same quantities}
        shared: {type: boolean, default: false, description: The sensor also stays where else it is}
    Supply:
      type: object
      description: A stretch in which all of a space's values of some quantities came from one sensor
      required: [sensor, sensor_name, quantities, first_at, last_at, excluded]
      properties:
        sensor: {type: string}
        sensor_name: {type: string}
        quantities: {type: array, items: {type: string}, description: Their metric keys}
        first_at: {$ref: "#/components/schemas/Time"}
        last_at: {$ref: "#/components/schemas/Time"}
        excluded: {type: boolean, description: "These readings are shown, but count in no figure"}
    Dependent:
      type: object
      required: [kind, summary, prevents_deletion]
      properties:
        kind:
          enum: [space, sensor, object, placement, guideline, calibration, note, exclusion, alert, alert_rule, destination, user,
                 report_schedule]
        summary: {type: string, description: Names it and says what becomes of it}
        prevents_deletion: {type: boolean, description: The deletion will be refused until this is changed}
    Placement:
      type: object
      required: [id, space, sensor, from, to, role, quantities, primary, shared]
      properties:
        id: {type: integer}
        space: {type: string}
        sensor: {type: string}
        from: {$ref: "#/components/schemas/Time"}
        to: {$ref: "#/components/schemas/OptionalTime"}
        role: {$ref: "#/components/schemas/Role"}
        quantities: {$ref: "#/components/schemas/Quantities"}
        primary: {type: boolean}
        shared: {type: boolean}
    Today:
      type: object
      required: [time, status, headline, summary, items, more, standing, watched_rooms, unwatched_rooms, learning_rooms, updating]
      properties:
        time: {$ref: "#/components/schemas/Time"}
        status:
          enum: [needs_attention, all_clear, partly_clear, not_watching, not_judging, starting]
          description: "With `partly_clear` some rooms are not watched, and with `not_watching` none is. With `not_judging` or `starting` the items may be out of date"
        headline: {type: string}
        summary: {type: string, description: What the headline rests on and what it leaves out}
        items: {type: array, maxItems: 10, items: {$ref: "#/components/schemas/TodayItem"}}
        more: {type: integer, description: How many items come after these}
        standing: {type: integer, description: How many alerts are left to the yearly review}
        watched_rooms: {type: integer, description: "Rooms, cases and unplaced sensors that give a live RH"}
        unwatched_rooms: {type: integer}
        learning_rooms: {type: integer, description: Watched rooms that are too new for an unusual alert}
        updating: {type: boolean, description: "Many rooms are being compared with their past, so the order, the trends and the counts may change in some seconds"}
    TodayItem:
      type: object
      description: Its fields are those of its most urgent alert
      required: [kind, severity, trend, space, sensor, since, expected_at, title, place, summary, advice, instructions, alerts, open_alerts, others, latest, chart]
      properties:
        kind: {$ref: "#/components/schemas/AlertKind"}
        severity: {$ref: "#/components/schemas/Severity"}
        trend: {enum: [new, recurring, worsening, ongoing, standing], description: Only a critical item can be standing}
        space: {type: [string, "null"]}
        sensor: {type: [string, "null"]}
        since: {$ref: "#/components/schemas/Time"}
        expected_at: {$ref: "#/components/schemas/OptionalTime", description: When forecast trouble is expected to begin}
        title: {type: string}
        place: {type: string}
        summary: {type: string}
        advice: {type: string}
        instructions: {type: [string, "null"], description: "The space's own, for whoever is called out"}
        alerts: {type: array, items: {type: integer}, description: The most urgent first}
        open_alerts: {type: array, items: {type: integer}, description: Those that nobody has acknowledged}
        others:
          type: array
          description: The alerts after the first
          items:
            type: object
            required: [alert, title, place]
            properties:
              alert: {type: integer}
              title: {type: string}
              place: {type: string}
        latest: {$ref: "#/components/schemas/Latest"}
        chart:
          type: [object, "null"]
          description: Whose readings show the trouble. An outage has none
          required: [of, id, quantity, limit]
          properties:
            of: {enum: [space, sensor]}
            id: {type: string}
            quantity: {type: string, description: The metric key of a value in a reading}
            limit: {$ref: "#/components/schemas/Figure"}
    Review:
      type: object
      required: [rooms, standing]
      properties:
        rooms: {type: array, items: {$ref: "#/components/schemas/RoomReview"}}
        standing:
          type: array
          description: "The unresolved alerts that have held for months, whatever the year that was asked for"
          items: {$ref: "#/components/schemas/Alert"}
    RoomReview:
      type: object
      description: "A room, a case or an unplaced sensor. It is judged by its own sensors, without the spaces within it"
      required: [of, id, name, within, from, to, level, drift, hazards]
      properties:
        of: {enum: [space, sensor]}
        id: {type: string}
        name: {type: string}
        within:
          type: array
          description: The spaces around it, the nearest first
          items: {type: object, required: [id, name], properties: {id: {type: string}, name: {type: string}}}
        from: {$ref: "#/components/schemas/Time"}
        to: {$ref: "#/components/schemas/Time"}
        level: {$ref: "#/components/schemas/Level"}
        drift: {type: boolean, description: The year rests on a sensor whose drift is not corrected}
        hazards:
          type: object
          description: |
            The `value` of each is a field of the room's risk: mold's `risk_factor`, corrosion's `max_emc_pct`, condensation's
            `min_margin_c`, chemical's `twpi_years`, mechanical's `dimensional_change_pct`, light's `lux_hours`, and the worst
            guideline's `all_rules_pct`.
          required: [mold, corrosion, condensation, chemical, mechanical, light, guidelines]
          properties:
            mold: {$ref: "#/components/schemas/HazardReview"}
            corrosion: {$ref: "#/components/schemas/HazardReview"}
            condensation: {$ref: "#/components/schemas/HazardReview"}
            chemical: {$ref: "#/components/schemas/HazardReview"}
            mechanical: {$ref: "#/components/schemas/HazardReview"}
            light: {$ref: "#/components/schemas/HazardReview"}
            guidelines: {$ref: "#/components/schemas/HazardReview"}
    HazardReview:
      type: object
      required: [sets_level, year, before, change]
      properties:
        sets_level: {type: boolean, description: It counts towards the room's level}
        year: {$ref: "#/components/schemas/YearGrade"}
        before: {$ref: "#/components/schemas/YearGrade"}
        change: {enum: [better, same, worse, null], description: Null unless readings cover 80 % of both years}
    YearGrade:
      type: object
      required: [level, value, coverage_pct]
      properties:
        level: {$ref: "#/components/schemas/Level"}
        value: {$ref: "#/components/schemas/Figure"}
        coverage_pct: {type: number, description: Of the whole year}
    Overview:
      type: object
      required: [time, spaces, sensors]
      properties:
        time: {$ref: "#/components/schemas/Time"}
        spaces: {type: array, items: {$ref: "#/components/schemas/SpaceOverview"}}
        sensors: {type: array, items: {$ref: "#/components/schemas/SensorOverview"}}
    SpaceOverview:
      type: object
      description: Its levels are the worst of its own, its sensors' and those of the spaces within it
      required: [id, name, kind, parent, state, leak, drift, level, partial, period_coverage_pct, levels, not_counted, levels_outdated, levels_status, latest]
      properties:
        id: {type: string}
        name: {type: string}
        kind: {$ref: "#/components/schemas/SpaceKind"}
        parent: {type: [string, "null"]}
        state: {enum: [ok, needs_model, silent, no_sensor], description: The worst of the sensors that are now in it or in its spaces}
        leak: {type: boolean, description: One of those sensors is wet}
        drift: {type: boolean, description: One of those sensors has an unresolved `drift` alert}
        level: {$ref: "#/components/schemas/Level"}
        partial: {$ref: "#/components/schemas/Partial"}
        period_coverage_pct: {type: number, description: "As in its risk. For a space, the least of its own and of those within it that have readings"}
        levels: {$ref: "#/components/schemas/Levels"}
        not_counted: {$ref: "#/components/schemas/NotCounted"}
        levels_outdated: {type: boolean, description: "The levels do not take in all readings yet, so `levels_status` is not `current`"}
        levels_status: {$ref: "#/components/schemas/LevelsStatus"}
        latest: {$ref: "#/components/schemas/Latest"}
    LevelsStatus:
      enum: [current, recent, behind, pending]
      description: "`recent` levels lack only a reading or two that came on time, and those that are `behind` lack a backlog. `pending` ones are being worked out, and are `unknown` meanwhile. A space has the worst within it"
    SensorOverview:
      type: object
      required: [id, name, space, role, state, last_seen, leak, drift, level, partial, period_coverage_pct, levels, not_counted, levels_outdated, levels_status, latest]
      properties:
        id: {type: string}
        name: {type: string}
        space: {type: [string, "null"], description: Where it is now}
        role: {enum: [air, cold_spot, outdoor, null]}
        state: {$ref: "#/components/schemas/SensorState"}
        last_seen: {$ref: "#/components/schemas/OptionalTime"}
        leak: {type: boolean, description: "It is in use, and its last word was that it is wet"}
        drift: {type: boolean, description: It has an unresolved `drift` alert}
        level: {$ref: "#/components/schemas/Level"}
        partial: {$ref: "#/components/schemas/Partial"}
        period_coverage_pct: {$ref: "#/components/schemas/PeriodCoverage"}
        levels: {$ref: "#/components/schemas/Levels"}
        not_counted: {$ref: "#/components/schemas/NotCounted"}
        levels_outdated: {type: boolean, description: "The levels do not take in all readings yet, so `levels_status` is not `current`"}
        levels_status: {$ref: "#/components/schemas/LevelsStatus"}
        latest: {$ref: "#/components/schemas/Latest"}
    Guideline:
      allOf: [{$ref: "#/components/schemas/GuidelineDefinition"}]
      required: [name, title, method, seasons]
    GuidelineDefinition:
      type: object
      description: The `seasonal_` and `short_term_` fields are for the method `set_point`
      properties:
        name: {type: string, description: "A slug in lower case. A new guideline of your own may have only a title, and gets one from that"}
        title: {type: string}
        method: {enum: [band, set_point, historical], default: band}
        min_temperature_c: {$ref: "#/components/schemas/Figure"}
        max_temperature_c: {$ref: "#/components/schemas/Figure"}
        min_rh_pct: {$ref: "#/components/schemas/Figure"}
        max_rh_pct: {$ref: "#/components/schemas/Figure"}
        max_temperature_swing_c: {type: [number, "null"], description: "Highest less lowest in 24 hours"}
        max_rh_swing_pct: {$ref: "#/components/schemas/Figure"}
        max_annual_mean_temperature_c: {$ref: "#/components/schemas/Figure"}
        seasonal_temperature_rise_c: {$ref: "#/components/schemas/Figure"}
        seasonal_temperature_fall_c: {$ref: "#/components/schemas/Figure"}
        short_term_temperature_change_c: {$ref: "#/components/schemas/Figure"}
        seasonal_rh_rise_pct: {$ref: "#/components/schemas/Figure"}
        seasonal_rh_fall_pct: {$ref: "#/components/schemas/Figure"}
        short_term_rh_change_pct: {$ref: "#/components/schemas/Figure"}
        seasons: {type: array, maxItems: 24, items: {$ref: "#/components/schemas/Season"}}
    Season:
      type: object
      required: [from]
      properties:
        from: {type: string, description: "Month and day, such as 11-01. It lasts until the next season"}
        min_temperature_c: {$ref: "#/components/schemas/Figure"}
        max_temperature_c: {$ref: "#/components/schemas/Figure"}
        min_rh_pct: {$ref: "#/components/schemas/Figure"}
        max_rh_pct: {$ref: "#/components/schemas/Figure"}
        max_temperature_swing_c: {type: [number, "null"], description: "Highest less lowest in 24 hours"}
        max_rh_swing_pct: {$ref: "#/components/schemas/Figure"}
    Guidelines:
      type: object
      required: [published, own]
      properties:
        published: {type: array, items: {$ref: "#/components/schemas/Guideline"}}
        own: {type: array, items: {$ref: "#/components/schemas/Guideline"}}
    PeriodSettings:
      type: object
      properties:
        from: {$ref: "#/components/schemas/GivenTime"}
        to: {$ref: "#/components/schemas/GivenTime"}
    GuidelineSettings:
      type: object
      required: [guideline]
      properties:
        guideline: {description: "A name, or the limits themselves", oneOf: [{type: string}, {$ref: "#/components/schemas/GuidelineDefinition"}]}
        loan: {type: [string, "null"], description: "The name of a loan, whose limits these are"}
        from: {$ref: "#/components/schemas/GivenTime", description: By default now}
        to: {$ref: "#/components/schemas/GivenTime", description: By default no end}
    AppliedGuideline:
      type: object
      required: [id, loan, from, to, guideline]
      properties:
        id: {type: integer}
        loan: {type: [string, "null"]}
        from: {$ref: "#/components/schemas/Time"}
        to: {$ref: "#/components/schemas/OptionalTime"}
        guideline: {$ref: "#/components/schemas/Guideline"}
    GuidelineInForce:
      type: object
      required: [loan, from, to, guideline]
      properties:
        loan: {type: [string, "null"]}
        from: {$ref: "#/components/schemas/Time"}
        to: {$ref: "#/components/schemas/OptionalTime"}
        guideline: {$ref: "#/components/schemas/Guideline"}
    SubjectGuidelines:
      type: object
      required: [applied, in_force]
      properties:
        applied: {type: array, items: {$ref: "#/components/schemas/AppliedGuideline"}, description: "All that were applied to this space, as they were given"}
        in_force: {type: array, items: {$ref: "#/components/schemas/GuidelineInForce"}, description: "What holds when in the range, with those of the spaces around"}
    ObjectSettings:
      type: object
      properties:
        id: {type: [string, "null"], description: "Only when creating. By default made from the name"}
        name: {type: [string, "null"], description: "By default the id"}
        accession_number: {type: [string, "null"], description: "No two objects share one"}
        materials: {type: [array, "null"], items: {type: string}, description: "Names from `/v1/materials`. With none, it is judged as a mixed collection"}
        light_budget_lux_hours: {$ref: "#/components/schemas/Figure", description: "For a year. By default the materials choose it"}
    CollectionObject:
      type: object
      required: [id, name, accession_number, materials, light_budget_lux_hours, space, space_name, loans, created_at]
      properties:
        id: {type: string}
        name: {type: string}
        accession_number: {type: [string, "null"]}
        materials: {type: array, items: {type: string}}
        light_budget_lux_hours: {$ref: "#/components/schemas/Figure"}
        space: {type: [string, "null"], description: "Where it is now"}
        space_name: {type: [string, "null"]}
        loans: {type: array, items: {type: object, required: [id, name], properties: {id: {type: string}, name: {type: string}}}}
        created_at: {$ref: "#/components/schemas/Time"}
        latest: {$ref: "#/components/schemas/Latest", description: Only when one object is asked for}
    LocationSettings:
      type: object
      properties:
        space: {type: string}
        from: {$ref: "#/components/schemas/GivenTime", description: "By default now"}
        to: {$ref: "#/components/schemas/GivenTime", description: "By default until the next location begins"}
    Stay:
      type: object
      required: [space, space_name, from, to]
      properties:
        space: {type: string}
        space_name: {type: string}
        from: {$ref: "#/components/schemas/Time"}
        to: {$ref: "#/components/schemas/OptionalTime"}
    ObjectLocation:
      type: object
      required: [space, space_name, from, to, id]
      properties:
        space: {type: string}
        space_name: {type: string}
        from: {$ref: "#/components/schemas/Time"}
        to: {$ref: "#/components/schemas/OptionalTime"}
        id: {type: integer}
    StayDose:
      type: object
      required: [space, space_name, from, to, use, lux_hours, estimated_lux_hours, max_lux, measured_hours, unmeasured_hours, overspent_at]
      properties:
        space: {type: string}
        space_name: {type: string}
        from: {$ref: "#/components/schemas/Time"}
        to: {$ref: "#/components/schemas/OptionalTime"}
        use: {enum: [display, storage]}
        lux_hours: {$ref: "#/components/schemas/Figure", description: "As measured"}
        estimated_lux_hours: {$ref: "#/components/schemas/Figure", description: "With its gaps at its mean light. Null if it has gaps and less than a day of readings"}
        max_lux: {$ref: "#/components/schemas/Figure"}
        measured_hours: {type: number}
        unmeasured_hours: {type: number}
        overspent_at: {$ref: "#/components/schemas/OptionalTime", description: "Its first moment under an allowance that had run out"}
    LightAllowance:
      type: object
      description: The budget of a calendar year (UTC), or a loan's limit
      required: [loan, from, to, max_lux_hours, lux_hours, estimated_lux_hours, measured_hours, ran_out_at]
      properties:
        loan: {type: [string, "null"], description: "Its name. Null for a year"}
        from: {$ref: "#/components/schemas/Time"}
        to: {$ref: "#/components/schemas/OptionalTime"}
        max_lux_hours: {$ref: "#/components/schemas/Figure"}
        lux_hours: {$ref: "#/components/schemas/Figure"}
        estimated_lux_hours: {$ref: "#/components/schemas/Figure"}
        measured_hours: {type: number}
        ran_out_at: {$ref: "#/components/schemas/OptionalTime", description: "By the estimate"}
    LightDose:
      type: object
      required: [summary, advice, lux_hours, estimated_lux_hours, measured_hours, estimated_hours, unknown_display_hours, unknown_storage_hours, unlocated_hours, budget_lux_hours, recent_lux, must_rest_at, stays, allowances]
      properties:
        summary: {type: string, description: "What was measured, what was estimated, and what is not known"}
        advice: {type: string, description: "When it must rest"}
        lux_hours: {$ref: "#/components/schemas/Figure", description: "Measured since its first location"}
        estimated_lux_hours: {$ref: "#/components/schemas/Figure", description: "The same with the gaps of `estimated_hours`"}
        measured_hours: {type: number}
        estimated_hours: {type: number}
        unknown_display_hours: {type: number, description: "Gaps that cannot be estimated, and are in neither dose"}
        unknown_storage_hours: {type: number}
        unlocated_hours: {type: number}
        budget_lux_hours: {$ref: "#/components/schemas/Figure", description: "For a year"}
        recent_lux: {$ref: "#/components/schemas/Figure", description: "The mean where it is now"}
        must_rest_at: {$ref: "#/components/schemas/OptionalTime", description: "When an allowance ran out, or will at `recent_lux`"}
        stays: {type: array, items: {$ref: "#/components/schemas/StayDose"}}
        allowances: {type: array, items: {$ref: "#/components/schemas/LightAllowance"}}
    MoveSide:
      type: object
      required: [space, space_name, temperature_c, rh_pct, max_lux]
      properties:
        space: {type: string}
        space_name: {type: string}
        temperature_c: {$ref: "#/components/schemas/Figure", description: "The mean"}
        rh_pct: {$ref: "#/components/schemas/Figure", description: "The mean"}
        max_lux: {$ref: "#/components/schemas/Figure"}
    MovePreview:
      type: object
      description: Over the last day for which both places have readings
      required: [from, to, level, summary, origin, destination, temperature_change_c, rh_change_pct, condenses_at_c, would_condense]
      properties:
        from: {$ref: "#/components/schemas/Time"}
        to: {$ref: "#/components/schemas/Time"}
        level: {$ref: "#/components/schemas/Level"}
        summary: {type: string}
        origin: {$ref: "#/components/schemas/MoveSide"}
        destination: {$ref: "#/components/schemas/MoveSide"}
        temperature_change_c: {$ref: "#/components/schemas/Figure"}
        rh_change_pct: {$ref: "#/components/schemas/Figure"}
        condenses_at_c: {$ref: "#/components/schemas/Figure", description: "The destination's dew point"}
        would_condense: {type: boolean}
    LoanSettings:
      type: object
      properties:
        id: {type: [string, "null"], description: "Only when creating. By default made from the name"}
        name: {type: string, description: "No other loan may have it"}
        lender: {type: [string, "null"]}
        from: {$ref: "#/components/schemas/GivenTime", description: "By default now"}
        to: {$ref: "#/components/schemas/GivenTime", description: "By default no end"}
        objects: {type: [array, "null"], items: {type: string}, description: "Their ids, in place of those that it had"}
        guideline: {description: "For temperature and RH: a name, or the limits themselves", oneOf: [{type: [string, "null"]}, {$ref: "#/components/schemas/GuidelineDefinition"}]}
        max_lux: {$ref: "#/components/schemas/Figure"}
        max_uv_uw_lm: {$ref: "#/components/schemas/Figure"}
        max_lux_hours: {$ref: "#/components/schemas/Figure", description: "For each object, over the whole loan"}
    Loan:
      type: object
      required: [id, name, lender, from, to, guideline, max_lux, max_uv_uw_lm, max_lux_hours, objects, space, rooms]
      properties:
        id: {type: string}
        name: {type: string}
        lender: {type: [string, "null"]}
        from: {$ref: "#/components/schemas/Time"}
        to: {$ref: "#/components/schemas/OptionalTime"}
        guideline: {oneOf: [{$ref: "#/components/schemas/Guideline"}, {type: "null"}]}
        max_lux: {$ref: "#/components/schemas/Figure"}
        max_uv_uw_lm: {$ref: "#/components/schemas/Figure"}
        max_lux_hours: {$ref: "#/components/schemas/Figure"}
        objects: {type: array, items: {type: object, required: [id, name, accession_number], properties: {id: {type: string}, name: {type: string}, accession_number: {type: [string, "null"]}}}}
        space: {type: [string, "null"], description: "The space that it was applied to as a guideline"}
        rooms: {type: array, items: {$ref: "#/components/schemas/Stay"}, description: "Where and when its terms hold"}
    Fulfilment: {enum: [met, unknown, missed], description: "To be met, a term needs readings for 90 % of the period"}
    TermOutcome:
      type: object
      required: [term, verdict, coverage_pct, met_pct]
      properties:
        term: {enum: [climate, lux, uv, dose]}
        verdict: {$ref: "#/components/schemas/Fulfilment"}
        coverage_pct: {type: number}
        met_pct: {$ref: "#/components/schemas/Figure", description: "Of the time with readings. Null for the dose"}
    TermsOutcome:
      type: object
      required: [from, to, verdict, summary, terms, climate_coverage_pct, light_coverage_pct, min_temperature_c, mean_temperature_c, max_temperature_c, max_temperature_swing_c, min_rh_pct, mean_rh_pct, max_rh_pct, max_rh_swing_pct, max_lux, lux_hours, estimated_lux_hours, max_uv_uw_lm]
      properties:
        from: {$ref: "#/components/schemas/Time"}
        to: {$ref: "#/components/schemas/Time"}
        verdict: {$ref: "#/components/schemas/Fulfilment"}
        summary: {type: string}
        terms: {type: array, items: {$ref: "#/components/schemas/TermOutcome"}}
        climate_coverage_pct: {type: number}
        light_coverage_pct: {type: number}
        min_temperature_c: {$ref: "#/components/schemas/Figure"}
        mean_temperature_c: {$ref: "#/components/schemas/Figure"}
        max_temperature_c: {$ref: "#/components/schemas/Figure"}
        max_temperature_swing_c: {$ref: "#/components/schemas/Figure"}
        min_rh_pct: {$ref: "#/components/schemas/Figure"}
        mean_rh_pct: {$ref: "#/components/schemas/Figure"}
        max_rh_pct: {$ref: "#/components/schemas/Figure"}
        max_rh_swing_pct: {$ref: "#/components/schemas/Figure"}
        max_lux: {$ref: "#/components/schemas/Figure"}
        lux_hours: {$ref: "#/components/schemas/Figure"}
        estimated_lux_hours: {$ref: "#/components/schemas/Figure"}
        max_uv_uw_lm: {$ref: "#/components/schemas/Figure"}
    LoanOutcome:
      type: object
      required: [outcome, excursion_count, excursions, kind, id, name]
      properties:
        outcome: {$ref: "#/components/schemas/TermsOutcome"}
        excursion_count: {type: integer}
        excursions: {type: array, items: {$ref: "#/components/schemas/Excursion"}, description: "The 50 longest, oldest first"}
        kind: {enum: [object, space]}
        id: {type: string}
        name: {type: string}
    SurveyedRoom:
      type: object
      required: [outcome, space, space_name, within]
      properties:
        outcome: {$ref: "#/components/schemas/TermsOutcome"}
        space: {type: string}
        space_name: {type: string}
        within: {type: array, items: {type: string}, description: "The names of the spaces around it, the nearest first"}
    RoomSurvey:
      type: object
      required: [from, to, rooms]
      properties:
        from: {$ref: "#/components/schemas/Time"}
        to: {$ref: "#/components/schemas/Time"}
        rooms: {type: array, items: {$ref: "#/components/schemas/SurveyedRoom"}}
    Evidence:
      type: object
      required: [outcome, excursion_count, excursions, space, space_name, months, sensors]
      properties:
        outcome: {$ref: "#/components/schemas/TermsOutcome"}
        excursion_count: {type: integer}
        excursions: {type: array, items: {$ref: "#/components/schemas/Excursion"}, description: "The 50 longest, oldest first"}
        space: {type: string}
        space_name: {type: string}
        months: {type: array, items: {$ref: "#/components/schemas/TermsOutcome"}, description: "The dose is judged only for the whole period"}
        sensors: {type: array, items: {type: object, required: [id, name, calibrated_at], properties: {id: {type: string}, name: {type: string}, calibrated_at: {$ref: "#/components/schemas/OptionalTime"}}}}
    CalibrationPoint:
      type: object
      required: [measured, reference]
      properties:
        measured: {type: number, description: Before any correction}
        reference: {type: number}
    CalibrationSettings:
      type: object
      description: A new one needs `quantity`, and `offset` or `points`. These three cannot be changed
      properties:
        quantity: {type: string, description: "Such as rh_pct, temperature_c or temperature_f. It names the unit of the figures"}
        offset: {type: [number, "null"], description: Added to each value}
        points: {type: [array, "null"], minItems: 2, maxItems: 2, items: {$ref: "#/components/schemas/CalibrationPoint"}}
        from: {$ref: "#/components/schemas/GivenTime", description: By default now}
        to: {$ref: "#/components/schemas/GivenTime", description: By default no end}
        due_at: {$ref: "#/components/schemas/GivenTime", description: After `from`}
        note: {type: [string, "null"]}
    Calibration:
      type: object
      required: [id, sensor, quantity, offset, points, from, to, due_at, note, created_at]
      properties:
        id: {type: integer}
        sensor: {type: string}
        quantity: {type: string}
        offset: {type: [number, "null"], description: Added to each value}
        points: {type: [array, "null"], minItems: 2, maxItems: 2, items: {$ref: "#/components/schemas/CalibrationPoint"}}
        from: {$ref: "#/components/schemas/Time"}
        to: {$ref: "#/components/schemas/OptionalTime"}
        due_at: {$ref: "#/components/schemas/OptionalTime"}
        note: {type: [string, "null"]}
        created_at: {$ref: "#/components/schemas/Time"}
    Salt:
      enum: [lithium_chloride, magnesium_chloride, magnesium_nitrate, sodium_chloride, potassium_chloride]
    CalibrationRoundSettings:
      type: object
      required: [sensors, stages]
      properties:
        sensors: {type: array, minItems: 1, maxItems: 500, items: {type: string}}
        stages:
          type: array
          minItems: 1
          maxItems: 5
          items:
            type: object
            description: From 4 hours to 31 days in the past, with either a `salt` or a `reference`
            required: [from, to]
            properties:
              from: {$ref: "#/components/schemas/GivenTime"}
              to: {$ref: "#/components/schemas/GivenTime"}
              salt: {$ref: "#/components/schemas/Salt"}
              reference: {type: string, description: The id of the sensor that the others sat with}
        rh_accuracy_pct: {type: [number, "null"], description: "The tolerance for all. By default each sensor's own accuracy, or else 3"}
        temperature_accuracy_c: {type: [number, "null"], description: "The same, or else 0.5. It may be given as `temperature_accuracy_f`"}
        due_at: {$ref: "#/components/schemas/GivenTime", description: By default 365 days after the round}
        note: {type: [string, "null"]}
    CalibrationCheck:
      type: object
      required: [quantity, tolerance, outcome, settled, offset, points, remark]
      properties:
        quantity: {type: string, description: It names the unit of the figures}
        tolerance: {type: number}
        outcome: {enum: [pass, fail, cannot_tell], description: Of the sensor as it was found}
        settled:
          type: array
          description: The means over the settled stretch of each stage, or null if it had none. Salts check only the RH
          items:
            type: [object, "null"]
            required: [from, to, measured, shown, reference, error, uncertainty]
            properties:
              from: {$ref: "#/components/schemas/Time"}
              to: {$ref: "#/components/schemas/Time"}
              measured: {type: number, description: Before any correction}
              shown: {type: number, description: With the correction that was in force}
              reference: {type: number}
              error: {type: number, description: "`shown` less `reference`"}
              uncertainty: {type: number, description: "Of the error, at about 95 %"}
        offset: {type: [number, "null"], description: "The correction, unless it is a line"}
        points: {type: [array, "null"], minItems: 2, maxItems: 2, items: {$ref: "#/components/schemas/CalibrationPoint"}}
        remark: {type: [string, "null"], description: Why there is no correction}
    CalibrationRound:
      type: object
      required: [id, from, to, stages, sensors, due_at, note, made_by, created_at]
      properties:
        id: {type: [integer, "null"], description: Null in a preview}
        from: {$ref: "#/components/schemas/Time"}
        to: {$ref: "#/components/schemas/Time"}
        stages:
          type: array
          items:
            type: object
            required: [from, to, salt, reference, title]
            properties:
              from: {$ref: "#/components/schemas/Time"}
              to: {$ref: "#/components/schemas/Time"}
              salt: {type: [string, "null"]}
              reference: {type: [string, "null"]}
              title: {type: string}
        sensors:
          type: array
          items:
            type: object
            required: [sensor, name, checks]
            properties:
              sensor: {type: string}
              name: {type: string}
              checks: {type: array, items: {$ref: "#/components/schemas/CalibrationCheck"}}
        due_at: {$ref: "#/components/schemas/Time"}
        note: {type: [string, "null"]}
        made_by: {type: [string, "null"]}
        created_at: {$ref: "#/components/schemas/Time"}
    AnnotationSettings:
      type: object
      properties:
        text: {type: string, description: Required when creating. Up to 2000 bytes}
        from: {$ref: "#/components/schemas/GivenTime", description: By default now}
        to: {$ref: "#/components/schemas/GivenTime", description: By default no end}
        shared:
          type: boolean
          default: false
          description: Lets limited viewers read its text, and prints it in reports that are not `internal`
    Annotation:
      type: object
      required: [id, from, to, text, shared, created_at]
      properties:
        id: {type: integer}
        from: {$ref: "#/components/schemas/Time"}
        to: {$ref: "#/components/schemas/OptionalTime"}
        text: {type: string}
        shared: {type: boolean}
        created_at: {$ref: "#/components/schemas/Time"}
    SensorAnnotations:
      type: array
      description: Only for a space. Those of its indoor sensors, cut to the time for which each was there
      items:
        type: object
        required: [id, from, to, text, shared, created_at, sensor, sensor_name]
        properties:
          id: {type: integer}
          from: {$ref: "#/components/schemas/Time"}
          to: {$ref: "#/components/schemas/OptionalTime"}
          text: {type: string}
          shared: {type: boolean}
          created_at: {$ref: "#/components/schemas/Time"}
          sensor: {type: string}
          sensor_name: {type: string}
    AlertKind:
      enum: [condensation, leak, mold, corrosion, forecast, silent, battery, band, swing, light, loan_dose, drift, calibration_due, network, gateway,
             needs_model, unusual]
    Severity: {enum: [info, warning, critical]}
    AlertEvent: {enum: [opened, acknowledged, snoozed, reopened, escalated, reminded, resolved, moved, noticed, revised]}
    Alert:
      type: object
      required: [id, kind, state, severity, sensor, space, place, title, summary, advice, instructions, latest, since, triggered_at, opened_at, acknowledged_at, snoozed_until, resolved_at, resolution, closure, outcome, ended_at, noticed_at, diagnosis, expected_at, probability_pct]
      properties:
        id: {type: integer}
        kind: {$ref: "#/components/schemas/AlertKind"}
        state: {enum: [open, acknowledged, resolved]}
        severity: {$ref: "#/components/schemas/Severity"}
        sensor: {type: [string, "null"], description: "The sensor that noticed first, unless a space's own series did"}
        space: {type: [string, "null"]}
        place: {type: string, description: "In words, as the space and the sensor were called when it opened or last moved"}
        title: {type: string}
        summary: {type: string, description: "What was found, since when, and the figures"}
        advice: {type: string}
        instructions:
          type: [string, "null"]
          description: Those of its space, or of the nearest around it that has any and that the caller sees. Null once it is resolved
        latest:
          type: [object, "null"]
          description: What `value` has become. Null once it is resolved, until a later reading comes, and for the kinds that are about silence, models or calibration
          required: [time, value, summary]
          properties:
            time: {$ref: "#/components/schemas/Time"}
            value: {type: number}
            summary: {type: string}
        quantity: {type: string, description: "What `value` and `limit` are, such as rh_pct or days_to_germination"}
        value: {type: number, description: "When it opened. For `unusual`, the departure from what was expected, with its sign"}
        limit: {$ref: "#/components/schemas/Figure"}
        diagnosis:
          enum: [cooled_at_steady_dew_point, warmed_at_steady_dew_point, cooled, warmed, follows_outdoors,
                 moisture_rose_alone, moisture_fell_alone, moisture_rose_with_neighbors, moisture_fell_with_neighbors,
                 moisture_rose, moisture_fell, unclear, drifting, disagrees,
                 condensation, frost, mold, above_loan_limit, below_loan_limit, above_limit, below_limit, null]
          description: What the figures of an `unusual` or a `drift` alert suggest, or what a `forecast` one expects. The summary says it in words
        expected_at: {$ref: "#/components/schemas/OptionalTime", description: "For `forecast`, when the trouble is expected to begin. It is kept up to date, and so is `value`, the worst that is expected"}
        probability_pct: {$ref: "#/components/schemas/Figure", description: "For `forecast`, how likely the trouble is"}
        since: {$ref: "#/components/schemas/Time", description: "When the trouble began, or was first forecast"}
        triggered_at: {$ref: "#/components/schemas/Time", description: "The time of the reading that opened it, or when its forecast was last updated"}
        opened_at: {$ref: "#/components/schemas/Time"}
        acknowledged_at: {$ref: "#/components/schemas/OptionalTime"}
        snoozed_until: {$ref: "#/components/schemas/OptionalTime"}
        resolved_at: {$ref: "#/components/schemas/OptionalTime"}
        resolution: {enum: [cleared, no_longer_watched, null], description: "Only `cleared` means that the trouble is over, or that a `forecast` was withdrawn"}
        closure:
          enum: [rule_changed, sensor_changed, joined, new_normal, came_true, null]
          description: Why it is no longer watched. One that was `joined` goes on in the alert of its sensor's new space
        outcome: {type: [string, "null"], description: "How it ended, in words"}
        ended_at: {$ref: "#/components/schemas/OptionalTime", description: The time of the first clear reading}
        noticed_at:
          $ref: "#/components/schemas/OptionalTime"
          description: When it was found in late readings. Its other times are then as if they had come in time
        history:
          type: array
          description: Oldest first. Not in lists or events
          items:
            type: object
            required: [time, event, note, by, snoozed_until]
            properties:
              time: {$ref: "#/components/schemas/Time"}
              event: {$ref: "#/components/schemas/AlertEvent"}
              note: {type: [string, "null"], description: "A person's note, the destination that was told, or the new place"}
              by: {type: [string, "null"], description: The account or token that acted. Null for a limited viewer}
              snoozed_until: {$ref: "#/components/schemas/OptionalTime"}
    AlertRule:
      allOf: [{$ref: "#/components/schemas/AlertRuleSettings"}]
      required: [id, sensor, space, subtree, kind, quantity, enabled, severity, min, max, hysteresis, unit, hold_s, clear_s, keeps_other_limit, also_for_space, impossible_limit]
    DefaultAlertRule:
      allOf: [{$ref: "#/components/schemas/AlertRuleSettings"}]
      required: [kind, quantity, enabled, severity, min, max, hysteresis, unit, hold_s, clear_s]
    LimitInForce:
      type: object
      description: Its settings are those of a rule
      required: [sensor, kind, quantity, enabled, severity, min, max, hysteresis, unit, hold_s, clear_s, impossible_limit, enabled_by, min_by, max_by]
      properties:
        sensor: {type: [string, "null"]}
        kind: {$ref: "#/components/schemas/AlertKind"}
        quantity: {type: [string, "null"]}
        enabled: {type: boolean}
        severity: {$ref: "#/components/schemas/Severity"}
        min: {$ref: "#/components/schemas/Figure"}
        max: {$ref: "#/components/schemas/Figure"}
        hysteresis: {type: number}
        unit: {type: string}
        hold_s: {type: integer}
        clear_s: {type: integer}
        impossible_limit: {type: boolean}
        enabled_by: {$ref: "#/components/schemas/LimitOrigin"}
        min_by: {$ref: "#/components/schemas/LimitOrigin"}
        max_by: {$ref: "#/components/schemas/LimitOrigin"}
    LimitOrigin:
      enum: [default, materials, guideline, general_rule, wider_rule, space_rule, sensor_rule]
      description: A `general_rule` is for everything, and a `wider_rule` is that of a space around
    AlertRuleSettings:
      type: object
      description: A setting that is null is left as a wider rule, or the default, has it
      properties:
        id: {type: integer, readOnly: true, description: A default has none}
        kind: {$ref: "#/components/schemas/AlertKind"}
        quantity: {type: [string, "null"], description: "A key of a reading; for band, swing, battery and silent"}
        sensor: {type: [string, "null"]}
        space: {type: [string, "null"], description: "With neither a sensor nor a space, the rule is for everything"}
        subtree: {type: boolean, default: false, description: Also for the spaces inside `space`}
        enabled: {type: [boolean, "null"], description: A new rule's is true unless given}
        severity: {enum: [info, warning, critical, null]}
        min: {type: [number, "null"], description: "In `unit`, which follows `units`"}
        max: {type: [number, "null"]}
        hysteresis: {type: [number, "null"], description: How far inside its limits the figure must come to be clear}
        unit: {type: string, readOnly: true}
        hold_s: {type: [integer, "null"], description: Beyond the limits before an alert opens}
        clear_s: {type: [integer, "null"], description: Clear before it resolves}
        keeps_other_limit:
          type: boolean
          default: false
          description: With only `min` or only `max`, the other stays as it was. Otherwise the two are replaced as a pair
        also_for_space:
          type: boolean
          default: false
          description: A sensor's rule also holds for the readings that its space takes from that sensor
        impossible_limit: {type: boolean, readOnly: true, description: "A limit lies outside what can be measured, as 650 %RH does"}
    DestinationKind: {enum: [email, webhook, slack, teams, ntfy, http, heartbeat]}
    Destination:
      allOf: [{$ref: "#/components/schemas/DestinationSettings"}]
      required: [id, name, kind, enabled, undelivered, last_error, last_sent_at, created_at]
    DestinationSettings:
      type: object
      properties:
        id: {type: integer, readOnly: true}
        name: {type: string}
        kind: {$ref: "#/components/schemas/DestinationKind"}
        enabled: {type: boolean, default: true}
        to: {type: array, items: {type: string}, description: For email}
        url: {type: string, writeOnly: true, description: "For ntfy, the topic's"}
        host: {type: [string, "null"], readOnly: true, description: Of the URL}
        headers: {type: object, writeOnly: true, additionalProperties: {type: string}}
        header_names: {type: array, readOnly: true, items: {type: string}}
        ca_certificate: {type: [string, "null"], description: "PEM, trusted in place of the system's authorities"}
        secret: {type: string, description: "Signs a webhook. If none is given, one is made and shown in the 201 only"}
        method: {enum: [GET, POST, PUT], default: POST, description: For http}
        content_type:
          description: For http
          enum: [application/json, application/x-www-form-urlencoded, application/xml, text/plain]
        body:
          type: string
          writeOnly: true
          description: "For http. Here and in the URL, {{title}}, {{text}}, {{link}} and {{severity}} are filled in"
        has_body: {type: boolean, readOnly: true, description: For http}
        dropped:
          type: array
          readOnly: true
          items: {enum: [headers, body]}
          description: Only in the answer to a change of host that has dropped them
        spaces:
          type: [array, "null"]
          items: {type: string}
          description: Only alerts in these spaces and those inside them. Null is everywhere. Empty with a `loan`
        loan:
          type: [string, "null"]
          description: A loan's id, or its name if no other has it. The destination then gets only what that lender's account sees
        instructions:
          type: [boolean, "null"]
          description: Whether messages hold the spaces' instructions. By default they do only if it is for everywhere
        min_severity: {$ref: "#/components/schemas/Severity"}
        escalate_after_s:
          type: [integer, "null"]
          description: Makes it a second contact, told only of alerts that are still open after this time
        remind_every_s: {type: [integer, "null"], default: 86400, description: While an alert is open. Null is never}
        notify_resolved: {type: boolean, default: true}
        weekly_digest: {type: boolean, default: false}
        server_warnings:
          type: boolean
          default: true
          description: Also the warnings of /v1/status, by `min_severity`, whatever `spaces` and `escalate_after_s` are
        quiet_hours:
          type: [object, "null"]
          description: In the site's time zone. What is not critical waits for their end, and then goes as one message. Not for a webhook
          required: [from, to]
          properties:
            from: {type: string, description: "Such as 22:00"}
            to: {type: string, description: "Such as 07:00"}
        units: {enum: [metric, imperial, si], default: metric}
        undelivered: {type: integer, readOnly: true, description: Messages that are being retried or have failed}
        last_error: {type: [string, "null"], readOnly: true, description: Of the newest of those}
        last_sent_at: {$ref: "#/components/schemas/OptionalTime", readOnly: true}
        created_at: {$ref: "#/components/schemas/Time", readOnly: true}
    MailServer:
      allOf: [{$ref: "#/components/schemas/MailServerSettings"}]
      required: [host, port, security, from, username, has_password, oauth, ca_certificate]
    MailServerSettings:
      type: object
      required: [host, from]
      properties:
        host: {type: string}
        port: {type: integer, description: "By default 587, 465 or 25, to suit `security`"}
        security: {enum: [starttls, tls, none], default: starttls}
        from: {type: string}
        username: {type: [string, "null"]}
        password: {type: [string, "null"], writeOnly: true}
        has_password: {type: boolean, readOnly: true}
        oauth:
          type: [object, "null"]
          description: |
            In place of the password: XOAUTH2, with a token from the client credentials grant. `username` is then the
            mailbox, and by default `from`. `ca_certificate` holds for the token's server too.
          required: [token_url, client_id]
          properties:
            token_url: {type: string, description: "https, unless it is on this machine"}
            client_id: {type: string}
            client_secret: {type: string, writeOnly: true, description: Required}
            scope: {type: string}
        ca_certificate: {type: [string, "null"], description: "PEM, trusted in place of the system's authorities"}
    DeliveryState: {enum: [waiting, retrying, sent, failed]}
    Delivery:
      type: object
      required: [id, state, destination, to, alert, title, attempts, error, created_at, next_attempt_at, sent_at]
      properties:
        id: {type: integer}
        state: {$ref: "#/components/schemas/DeliveryState"}
        destination: {type: [integer, "null"], description: Null for a mailed report}
        to: {type: [string, "null"]}
        alert: {type: [integer, "null"]}
        title: {type: string}
        attempts: {type: integer}
        error: {type: [string, "null"], description: Of the last attempt}
        created_at: {$ref: "#/components/schemas/Time"}
        next_attempt_at: {$ref: "#/components/schemas/OptionalTime"}
        sent_at: {$ref: "#/components/schemas/OptionalTime"}
    ReportFrequency: {enum: [1w, 1mo, 3mo, 6mo, 1y], description: Calendar periods. Weeks begin on Monday}
    ReportScheduleSettings:
      type: object
      properties:
        every: {$ref: "#/components/schemas/ReportFrequency"}
        to: {type: array, minItems: 1, maxItems: 20, items: {type: string}, description: Each gets a mail of its own}
        csv: {type: boolean, default: true, description: Attach the readings too}
        guideline: {type: [string, "null"], description: "Names with commas, in place of those in force"}
        units: {enum: [metric, imperial, si], default: metric}
        tz: {type: [string, "null"], description: By default the server's `time_zone`}
        sections: {type: [string, "null"], description: "Names with commas, as for a single report. By default all"}
        paper: {enum: [a4, letter], default: a4}
        internal: {type: boolean, default: false, description: Include internal notes and all loans. Not for a loan}
        start:
          $ref: "#/components/schemas/GivenTime"
          description: A time in the first period to report on; by default now. Up to 12 past periods are mailed at once
    ReportSchedule:
      type: object
      required: [id, sensor, space, loan, every, to, csv, guideline, units, tz, sections, paper, internal, ended, next,
                 last_queued_at, last_error, undelivered, delivery_error, last_sent_at, created_at]
      properties:
        id: {type: integer}
        sensor: {type: [string, "null"]}
        space: {type: [string, "null"]}
        loan: {type: [string, "null"]}
        every: {$ref: "#/components/schemas/ReportFrequency"}
        to: {type: array, items: {type: string}}
        csv: {type: boolean}
        guideline: {type: [string, "null"]}
        units: {enum: [metric, imperial, si]}
        tz: {type: [string, "null"]}
        sections: {type: [string, "null"]}
        paper: {enum: [a4, letter]}
        internal: {type: boolean}
        ended: {type: boolean, description: "Its loan is over, so no more is mailed unless that is extended"}
        next:
          type: object
          description: The period of the next report, and when it will be made
          required: [from, to, due_at]
          properties:
            from: {$ref: "#/components/schemas/Time"}
            to: {$ref: "#/components/schemas/Time"}
            due_at: {$ref: "#/components/schemas/Time"}
        last_queued_at: {$ref: "#/components/schemas/OptionalTime", description: "`/v1/deliveries` shows what became of the mail"}
        last_error: {type: [string, "null"], description: Why the next report could not be made. It is tried every hour}
        undelivered: {type: integer, description: "Its mails that are being retried, and those of its last report that were given up"}
        delivery_error: {type: [string, "null"], description: Of the newest of those}
        last_sent_at: {$ref: "#/components/schemas/OptionalTime"}
        created_at: {$ref: "#/components/schemas/Time"}
    Import:
      type: object
      required: [id, file, state, progress_pct, imported_at, tz, readings, sensors]
      properties:
        id: {type: integer}
        file: {type: [string, "null"]}
        state: {enum: [running, done]}
        progress_pct: {type: integer}
        imported_at: {$ref: "#/components/schemas/OptionalTime"}
        tz: {type: [string, "null"]}
        readings: {type: integer}
        sensors:
          type: array
          items:
            type: object
            required: [id, readings, first_at, last_at]
            properties:
              id: {type: string}
              readings: {type: integer}
              first_at: {$ref: "#/components/schemas/Time"}
              last_at: {$ref: "#/components/schemas/Time"}
    ImportOutcome:
      type: object
      required: [id, dry_run, repeat, stored, duplicates, file, readings, sensors, layout, tz, tz_source, notes, skipped, unseen]
      properties:
        id: {type: [integer, "null"], description: "For a repeat, the earlier import's"}
        dry_run: {type: boolean}
        repeat: {type: boolean, description: An earlier import holds exactly these readings}
        stored: {type: integer}
        duplicates: {type: integer, description: "At times that the file repeats; for a repeat, all"}
        file: {type: [string, "null"]}
        readings: {type: integer, description: In the file}
        sensors:
          type: array
          items:
            type: object
            required: [id, name, named_after_file, readings, first, last]
            properties:
              id: {type: [string, "null"], description: Null in a dry run in which nothing names the sensor}
              name: {type: [string, "null"]}
              named_after_file: {type: boolean, description: So another logger's file of the same name goes to it too}
              readings: {type: integer}
              first: {$ref: "#/components/schemas/Reading"}
              last: {$ref: "#/components/schemas/Reading"}
        layout: {$ref: "#/components/schemas/FileLayout"}
        tz: {type: [string, "null"], description: Null when each time has its own offset}
        tz_source: {enum: [file, option, configuration]}
        notes: {type: array, items: {type: string}, description: "What was assumed, or is worth a look"}
        unseen: {type: array, items: {$ref: "#/components/schemas/UnseenReadings"}}
        skipped:
          type: array
          items:
            type: object
            required: [reason, count, lines, example]
            properties:
              reason:
                enum: [no_values, no_time, bad_time, future_time, no_sensor, wrong_width, not_a_number, impossible_value,
                       failed_read]
              count: {type: integer}
              lines: {type: array, items: {type: integer}, description: The first 100}
              example: {type: [string, "null"]}
    FilePreview:
      type: object
      required: [outcome, refusal, question, chart, remembered, uses_remembered]
      properties:
        outcome:
          description: That of a dry run, in metric units. Null if the file would be refused
          oneOf: [{$ref: "#/components/schemas/ImportOutcome"}, {type: "null"}]
        refusal: {type: [string, "null"]}
        question:
          description: Null if no table was found
          oneOf: [{$ref: "#/components/schemas/FileQuestion"}, {type: "null"}]
        chart:
          type: array
          description: A line for each quantity of the first four sensors, with up to 300 points
          items:
            type: object
            required: [sensor, quantity, step_s, points]
            properties:
              sensor: {type: integer, description: "Its place in the outcome's `sensors`, from 0"}
              quantity: {type: string}
              step_s: {type: integer}
              points:
                type: array
                items:
                  type: object
                  required: [time, min, mean, max]
                  properties:
                    time: {$ref: "#/components/schemas/Time"}
                    min: {type: number}
                    mean: {type: number}
                    max: {type: number}
        remembered:
          description: The answers for files with these headings, whether or not they were used
          oneOf: [{$ref: "#/components/schemas/RememberedLayout"}, {type: "null"}]
        uses_remembered: {type: boolean, description: "If so, give them to the import, which never uses them by itself"}
    FileQuestion:
      type: object
      required: [layout_key, columns, rows, doubts, advice]
      properties:
        layout_key: {type: [string, "null"], description: The same for files with the same headings. Null with none}
        columns:
          type: array
          items:
            type: object
            required: [number, heading, role, sensor]
            properties:
              number: {type: integer}
              heading: {type: string}
              role: {type: [string, "null"], description: "As `column` takes it: the likely one, if it is in doubt"}
              sensor: {type: [string, "null"]}
        rows: {type: array, items: {type: array, items: {type: string}}, description: The first few}
        doubts:
          type: array
          items:
            type: object
            required: [text, option, columns, answers]
            properties:
              text: {type: string}
              option: {type: string, description: The parameter that settles it}
              columns: {type: array, items: {type: integer}}
              answers:
                type: array
                items:
                  type: object
                  required: [label, options, likely]
                  properties:
                    label: {type: string}
                    options: {type: array, items: {$ref: "#/components/schemas/FileSetting"}}
                    likely: {type: boolean}
        advice: {type: array, items: {$ref: "#/components/schemas/FileSetting"}, description: All likely answers}
    FileSetting:
      type: object
      description: A parameter of an import
      required: [name, value]
      properties:
        name: {type: string}
        value: {type: string}
    RememberedLayout:
      type: object
      required: [id, file, answered_at, headings, column, temperature_unit]
      properties:
        id: {type: integer}
        file: {type: [string, "null"], description: The one for which the answers were given}
        answered_at: {$ref: "#/components/schemas/Time"}
        headings: {type: array, items: {type: string}}
        column: {type: array, items: {type: string}}
        temperature_unit: {enum: [c, f, k, null]}
    ListOutcome:
      type: object
      required: [dry_run, columns, rows, added, changed, unchanged, failed]
      properties:
        dry_run: {type: boolean}
        columns: {type: array, items: {type: string}}
        rows:
          type: array
          items:
            type: object
            required: [row, cells, outcome, column, detail]
            properties:
              row: {type: integer, description: As a spreadsheet numbers it}
              cells: {type: array, items: {type: string}, description: In the order of `columns`}
              outcome: {enum: [added, changed, unchanged, failed]}
              column: {type: [string, "null"], description: The one at fault}
              detail: {type: [string, "null"]}
        added: {type: integer}
        changed: {type: integer}
        unchanged: {type: integer}
        failed: {type: integer, description: "Only in a dry run. Otherwise the first fault is the error"}
    UnseenReadings:
      type: object
      description: Readings of the file that are stored, but will not show
      required: [reason, sensor, readings, first_at, last_at, earlier_placement, later_placement, note]
      properties:
        reason:
          enum: [overlap, unplaced]
          description: The sensor has other values for the same seconds; or it has placements, but none at that time
        sensor: {type: string}
        readings: {type: integer}
        first_at: {$ref: "#/components/schemas/Time"}
        last_at: {$ref: "#/components/schemas/Time"}
        earlier_placement: {$ref: "#/components/schemas/NeighbouringPlacement"}
        later_placement: {$ref: "#/components/schemas/NeighbouringPlacement"}
        note: {type: string, description: It is among the import's `notes` too}
    NeighbouringPlacement:
      type: [object, "null"]
      description: Lengthening it shows the readings in its space
      required: [id, space, space_name]
      properties:
        id: {type: integer}
        space: {type: string}
        space_name: {type: string}
    FileLayout:
      type: object
      required: [format, encoding, separator, decimal, date_order, first_line, newest_first, sheets, columns]
      properties:
        format: {enum: [text, xlsx]}
        encoding: {enum: [UTF-8, UTF-16, Windows-1252, null]}
        separator: {enum: [tab, semicolon, bar, comma, spaces, space, null]}
        decimal: {enum: [point, comma, null]}
        date_order: {enum: [dmy, mdy, ymd, null], description: Null where the dates leave no choice}
        first_line: {type: integer}
        newest_first: {type: boolean}
        sheets: {type: array, items: {type: string}}
        columns:
          type: array
          items:
            type: object
            required: [number, heading, role, unit, sensor]
            properties:
              number: {type: integer}
              heading: {type: string}
              role: {type: string, description: "time, sensor, name, label, value, unit, ignored, or a key of a reading"}
              unit: {type: [string, "null"], description: In the file}
              sensor: {type: [string, "null"]}
    CommandKind: {enum: [fetch_history, set_clock, set_interval, enable_storage]}
    Downlink:
      type: object
      required: [id, sensor, sensor_name, command, from, to, interval_s, state, detail, attempts, payload_hex, asked_by, created_at, sent_at, settled_at]
      properties:
        id: {type: integer}
        sensor: {type: string}
        sensor_name: {type: string}
        command: {$ref: "#/components/schemas/CommandKind"}
        from: {$ref: "#/components/schemas/OptionalTime"}
        to: {$ref: "#/components/schemas/OptionalTime"}
        interval_s: {type: [integer, "null"]}
        state:
          enum: [queued, sent, confirmed, failed]
          description: "`sent` is to the network server, and `confirmed` is by the sensor's own uplinks"
        detail: {type: string}
        attempts: {type: integer}
        payload_hex: {type: [string, "null"], description: What was sent}
        asked_by: {type: [string, "null"], description: Null for Dewline's own}
        created_at: {$ref: "#/components/schemas/Time"}
        sent_at: {$ref: "#/components/schemas/OptionalTime"}
        settled_at: {$ref: "#/components/schemas/OptionalTime"}
    Gap:
      type: object
      description: It runs between two readings that came on time, or to the present while the sensor is silent
      required: [from, to, recovered_readings, missing_readings, state, detail]
      properties:
        from: {$ref: "#/components/schemas/Time"}
        to: {$ref: "#/components/schemas/Time"}
        recovered_readings: {type: integer}
        missing_readings: {type: integer, description: By the sensor's interval}
        state:
          enum: [recovered, fetching, waiting, lost]
          description: "`waiting` is for something that a person may have to do. Only a whole gap is `recovered`"
        detail: {type: string, description: Why}
    Reception:
      type: object
      description: By the sensor's last 100 uplinks
      required: [id, name, last_heard_at, gateways, loss_pct, loses_many, commands, obstacle]
      properties:
        id: {type: string}
        name: {type: string}
        last_heard_at: {$ref: "#/components/schemas/Time"}
        gateways: {type: array, description: Those that heard a tenth of them or more, items: {type: string}}
        loss_pct: {$ref: "#/components/schemas/Figure"}
        loses_many: {type: boolean, description: 10 % or more}
        commands: {type: array, description: Those that its model takes, items: {$ref: "#/components/schemas/CommandKind"}}
        obstacle: {type: [string, "null"], description: Why none can be sent}
    Radio:
      type: object
      required: [gateways, sensors]
      properties:
        gateways:
          type: array
          description: Those of a sensor, and any other that was heard in the last 30 days
          items:
            type: object
            required: [id, last_heard_at, sensor_count, sole_sensors]
            properties:
              id: {type: string}
              last_heard_at: {$ref: "#/components/schemas/Time"}
              sensor_count: {type: integer}
              sole_sensors: {type: array, description: The sensors that depend on it alone, items: {type: string}}
        sensors: {type: array, description: All that send uplinks and are not retired, items: {$ref: "#/components/schemas/Reception"}}
    ConnectionKind: {enum: [things_stack, chirpstack, publish]}
    ConnectionSettings:
      type: object
      properties:
        kind: {$ref: "#/components/schemas/ConnectionKind"}
        name: {type: [string, "null"], description: By default the host}
        enabled: {type: [boolean, "null"], default: true}
        host: {type: string}
        port: {type: [integer, "null"], description: "By default 8883, or 1883 without TLS"}
        tls: {type: [boolean, "null"], default: true}
        ca_certificate: {type: [string, "null"], description: "PEM, trusted in place of the system's authorities"}
        client_id: {type: [string, "null"]}
        application: {type: [string, "null"], description: "The ID. Needed for `things_stack`, optional for `chirpstack`"}
        api_key: {type: [string, "null"], writeOnly: true, description: Needed for `things_stack`}
        mqtt: {type: [boolean, "null"], default: true, description: For `things_stack`}
        backfill: {type: [boolean, "null"], default: true, description: For `things_stack`}
        api_url: {type: [string, "null"], description: "For `things_stack`. By default https://HOST"}
        username: {type: [string, "null"], description: For `chirpstack` and `publish`}
        password: {type: [string, "null"], writeOnly: true, description: For `chirpstack` and `publish`}
        topic: {type: [string, "null"], description: For a `chirpstack` with topics of its own}
        topic_prefix: {type: [string, "null"], default: dewline, description: For `publish`}
        home_assistant: {type: [boolean, "null"], default: false, description: For `publish`}
        downlinks: {type: [boolean, "null"], default: false, description: Allows commands to sensors. Not for `publish`}
        recovery: {type: [boolean, "null"], default: false, description: Asks sensors for missing readings. Needs `downlinks`}
    Connection:
      type: object
      description: The settings of its kind, with the defaults filled in and without the secret
      required: [id, kind, name, enabled, host, port, tls, ca_certificate, client_id, username, has_secret, status, created_at]
      properties:
        id: {type: integer}
        kind: {$ref: "#/components/schemas/ConnectionKind"}
        name: {type: string}
        enabled: {type: boolean}
        host: {type: string}
        port: {type: integer}
        tls: {type: boolean}
        ca_certificate: {type: [string, "null"]}
        client_id: {type: string}
        username: {type: [string, "null"]}
        has_secret: {type: boolean}
        application: {type: [string, "null"]}
        mqtt: {type: boolean}
        backfill: {type: boolean}
        api_url: {type: string}
        topic: {type: string}
        topic_prefix: {type: string}
        home_assistant: {type: boolean}
        downlinks: {type: boolean}
        recovery: {type: boolean}
        status:
          type: object
          required: [connected, last_error, last_message_at]
          properties:
            connected: {type: boolean, description: By MQTT}
            last_error: {type: [string, "null"], description: Why it is not connected}
            last_message_at: {$ref: "#/components/schemas/OptionalTime"}
            downlink_error: {type: [string, "null"], description: "Why commands cannot be sent. Only while `downlinks` is on"}
            backfill:
              type: object
              description: Only while backfill is on
              required: [pending, last_error, complete_until, recovered_uplinks]
              properties:
                pending: {type: boolean, description: A run has been asked for and is not over}
                last_error: {type: [string, "null"]}
                complete_until: {$ref: "#/components/schemas/OptionalTime"}
                recovered_uplinks: {type: integer, description: How many came first by backfill}
        created_at: {$ref: "#/components/schemas/Time"}
    UserRole: {enum: [admin, editor, viewer]}
    UserSettings:
      type: object
      properties:
        name: {type: string, description: To log in with. A to Z may be typed in either case}
        role: {$ref: "#/components/schemas/UserRole"}
        password: {type: string, minLength: 10}
        spaces:
          type: [array, "null"]
          items: {type: string}
          description: Limits a viewer or an editor to these spaces and those within them; null for no limit. Empty with a `loan`
        loan:
          type: [string, "null"]
          description: A loan's id, or its name if no other has it. Limits a viewer to that loan, its objects, its spaces and its dates
        sees_from: {type: [string, "null"], description: A limited viewer sees nothing from before this}
        expires_at: {type: [string, "null"], description: When a viewer's access ends}
    User:
      type: object
      required: [id, name, role, spaces, loan, needs_loan, sees_from, expires_at, created_at, last_login_at]
      properties:
        id: {type: integer}
        name: {type: string}
        role: {$ref: "#/components/schemas/UserRole"}
        spaces: {type: [array, "null"], items: {type: string}}
        loan: {type: [string, "null"]}
        needs_loan: {type: boolean, description: "A limited viewer who has never been given a `loan`, not even null"}
        sees_from: {type: [string, "null"], format: date-time}
        expires_at: {type: [string, "null"], format: date-time}
        created_at: {type: string, format: date-time}
        last_login_at: {type: [string, "null"], format: date-time}
    ConfiguredSettings:
      type: array
      description: Those that the server's configuration sets, which an admin cannot change
      items: {enum: [time_zone, public_url]}
    AuditEntry:
      type: object
      required: [id, time, actor, via, address, action, target, target_name, detail]
      properties:
        id: {type: integer}
        time: {type: string, format: date-time}
        actor: {type: string, description: "The name of the account, the token or the system's user"}
        via: {enum: [password, token, no_auth, command]}
        address: {type: [string, "null"]}
        action: {type: string, description: "The method, or a command such as `user create`"}
        target: {type: string, description: "The path and query, or the command's argument"}
        target_name: {type: [string, "null"], description: "What the target was called before the change. Null if it has no name, and in the first release's entries"}
        detail: {type: string, description: "The body's members, with the values of those that hold no secret"}
    ServerStatus:
      type: object
      required: [version, started_at, ready, database_bytes, disk_free_bytes, warnings]
      properties:
        version: {type: string}
        started_at: {type: string, format: date-time}
        ready: {type: boolean, description: Readings can be stored}
        database_bytes: {type: [integer, "null"], description: Null with PostgreSQL}
        disk_free_bytes: {type: [integer, "null"], description: Null with PostgreSQL}
        warnings:
          type: array
          description: The gravest first, and at most one of each kind
          items:
            type: object
            required: [kind, detail]
            properties:
              kind:
                enum: [writes_failing, messages_failing, damaged_readings, rescued_copy, uplinks_refused,
                       connection_failing, disk_low, backup_failed, clock_wrong, certificate, sensor_limit, viewers_unlinked,
                       weather_failing,
                       backups_share_disk]
              detail: {type: string, description: "What is wrong, and what to do"}
    Backup:
      type: object
      required: [name, kind, created_at, size_bytes, has_damage]
      properties:
        name: {type: string}
        kind: {enum: [scheduled, manual, upgrade]}
        created_at: {type: string, format: date-time}
        size_bytes: {type: integer}
        has_damage: {type: boolean, description: Some readings were already damaged in the database}

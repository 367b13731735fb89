openapi: 3.1.0
info:
  title: corestub
  version: "1"
  license: {name: Apache-2.0, identifier: Apache-2.0}
  description: |
    The control API of `corestub serve`. If `api.token` is set, which it has to be on any address but a loopback one,
    everything under /api/v1 needs it. Durations are nanoseconds, and a body is at most 1 MiB.
servers: [{url: "http://127.0.0.1:8080"}]
security: [{token: []}, {}]

paths:
  /healthz:
    get:
      summary: Answers as long as the core's event loop does
      security: []
      responses: &done
        "204": {description: Done}
        default: &refused {$ref: "#/components/responses/Refused"}
  /openapi.yaml:
    get:
      summary: This file
      security: []
      responses:
        "200": {description: This file, content: {application/yaml: {}}}
        default: *refused
  /api/v1/status:
    get:
      summary: What the daemon listens on and holds
      responses:
        "200": {description: The status, content: {application/json: {schema: {$ref: "#/components/schemas/Status"}}}}
        default: *refused
  /api/v1/reload:
    post:
      summary: Read the configuration file again, while UEs stay connected
      description: A bad file is answered with 422, and leaves the old one in force.
      responses:
        "200": {description: Reloaded, content: {application/json: {schema: {$ref: "#/components/schemas/Reloaded"}}}}
        default: *refused

  /api/v1/faults:
    get:
      summary: The faults, in the order in which they apply
      responses:
        "200": &faults
          description: The faults
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/ArmedFault"}}}}
        default: *refused
    post:
      summary: Arm faults after all others, either all of them or none
      requestBody:
        required: true
        description: One fault, a list, or a list under `faults`. The content type is not looked at.
        content:
          application/json: &faultBody
            schema:
              anyOf:
                - {$ref: "#/components/schemas/Fault"}
                - &faultList {type: array, items: {$ref: "#/components/schemas/Fault"}}
                - {type: object, required: [faults], properties: {faults: *faultList}}
            example: {"on": pdu-session-establishment, match: {emergency: true}, times: 1, do: reject, cause: 26}
          application/yaml: *faultBody
      responses: {"201": *faults, default: *refused}
    delete:
      summary: Disarm every fault but a running scenario's
      responses: *done
  /api/v1/faults/reset:
    post:
      summary: Set the counts to zero, so that every UE meets every fault afresh
      responses: *done
  /api/v1/faults/{name}:
    delete:
      summary: Disarm a fault; a configured one returns with the next reload
      parameters: [{name: name, in: path, required: true, schema: {type: string}}]
      responses: *done

  /api/v1/base-stations:
    get:
      summary: The base stations that are set up
      responses:
        "200":
          description: The base stations
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Station"}}}}
        default: *refused
  /api/v1/ues:
    get:
      summary: The registered UEs, once for each kind of base station that they are registered over
      parameters:
        - &onlyUE {$ref: "#/components/parameters/OnlyUE"}
        - &limit {$ref: "#/components/parameters/Limit"}
      responses:
        "200":
          description: The UEs
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/UE"}}}}
        default: *refused
  /api/v1/sessions:
    get:
      summary: The PDU sessions and PDN connections
      parameters: [*onlyUE, *limit]
      responses:
        "200":
          description: The sessions
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Session"}}}}
        default: *refused
  /api/v1/ues/{ue}/page:
    post:
      summary: Page a UE wherever it is idle
      parameters: [&ue {$ref: "#/components/parameters/UE"}]
      responses: *done
  /api/v1/ues/{ue}/release:
    post:
      summary: Release a UE's signalling connections; it keeps its registration and sessions
      parameters: [*ue]
      responses: *done
  /api/v1/ues/{ue}/deregister:
    post:
      summary: De-register a UE
      parameters:
        - *ue
        - {name: reregister, in: query, description: Tell it to register again, schema: {type: boolean, default: false}}
      responses: *done
  /api/v1/ues/{ue}/actions/{action}:
    post:
      summary: Make the network do something to a UE, as a scenario's step of that name does
      description: The answer comes once the procedure has been set going. The events show how it ends.
      parameters:
        - *ue
        - {name: action, in: path, required: true, description: "Such as authenticate", schema: {type: string}}
        - {name: variant, in: query, description: "The step's value, such as bad-mac", schema: {type: string}}
      responses: *done
  /api/v1/events:
    get:
      summary: Events as they happen
      description: |
        One Event on each line, and an empty line every 10 s. `at` counts from the status's `started`.
        A reader that falls behind gets an event of the kind `spoiled` in place of those that it missed.
      parameters: [*onlyUE]
      responses:
        "200": {description: The stream, content: {application/x-ndjson: {schema: {$ref: "#/components/schemas/Event"}}}}
        default: *refused
  /api/v1/capture:
    get:
      summary: The latest packets, up to limits.capture-bytes
      responses: &capture
        "200": {description: The capture, content: {application/x-pcapng: {}}}
        default: *refused

  /api/v1/scenarios:
    get:
      summary: The catalogue
      responses:
        "200":
          description: The scenarios
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Scenario"}}}}
        default: *refused
  /api/v1/runs:
    post:
      summary: Queue scenarios, named by a parameter or given as the body
      parameters:
        - {name: scenario, in: query, description: "A name, pattern, tag or requirement ID of the catalogue", schema: {type: string}}
        - {name: agent, in: query, description: "The ID or the driver of an agent; without it, ue.driver plays", schema: {type: string}}
        - &rules {$ref: "#/components/parameters/Rules"}
      requestBody:
        description: A scenario file
        content: {application/yaml: {schema: {type: object}}}
      responses:
        "202": &results
          description: The results, without traces and findings
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Result"}}}}
        default: *refused
  /api/v1/runs/{id}:
    delete:
      summary: Cancel a scenario; one that waits is skipped, and one that runs is inconclusive
      parameters: [&id {$ref: "#/components/parameters/ID"}]
      responses: *done
  /api/v1/results:
    get:
      summary: The results of scenarios and of attempts that were judged live, newest first
      parameters: [&source {$ref: "#/components/parameters/Source"}, *onlyUE, *limit]
      responses: {"200": *results, default: *refused}
  /api/v1/results/{id}:
    get:
      summary: A result with its findings and its trace so far
      parameters: [*id]
      responses:
        "200": {description: The result, content: {application/json: {schema: {$ref: "#/components/schemas/Result"}}}}
        default: *refused
  /api/v1/results/{id}/capture:
    get:
      summary: The packets of one of the last 8 scenarios
      parameters: [*id]
      responses: *capture
  /api/v1/report:
    get:
      summary: The results that have a verdict, as one HTML file
      parameters: [*source, *onlyUE, *limit, *rules]
      responses:
        "200": {description: report.html, content: {text/html: {}}}
        default: *refused

  /api/v1/agents:
    get:
      summary: The agents that can play scenarios
      responses:
        "200":
          description: The agents
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Agent"}}}}
        default: *refused
    post:
      summary: Join as an agent; one that then makes no request for 10 s is dropped
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Traits"}}}}
      responses:
        "201": {description: Joined, content: {application/json: {schema: {$ref: "#/components/schemas/Agent"}}}}
        default: *refused
  /api/v1/agents/{agent}:
    delete:
      summary: Drop an agent
      parameters: [&agent {$ref: "#/components/parameters/Agent"}]
      responses: *done
  /api/v1/agents/{agent}/command:
    get:
      summary: Wait up to 2 s for the agent's next command
      parameters:
        - *agent
        - {name: after, in: query, description: The number of the last command that it got, schema: {type: integer, default: 0}}
      responses:
        "200": {description: The command, content: {application/json: {schema: {$ref: "#/components/schemas/Command"}}}}
        "204": {description: None has come}
        default: *refused
  /api/v1/agents/{agent}/replies:
    post:
      summary: Answer a command, or pass on a report of the UE
      parameters: [*agent]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Reply"}}}}
      responses: *done

components:
  securitySchemes:
    token: {type: http, scheme: bearer}
  responses:
    Refused:
      description: |
        400 bad input; 401 no valid token; 403 a foreign Host or Origin; 404 no such thing; 409 the name is taken;
        413 the body is too large; 422 a bad configuration file; 429 a limit is reached; 503 the daemon is stopping
      content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}
  parameters:
    UE: {name: ue, in: path, required: true, description: "Such as imsi-001010000000001, or the IMSI alone", schema: {type: string}}
    OnlyUE: {name: ue, in: query, description: Only this UE, schema: {type: string}}
    Limit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000000, default: 1000}}
    ID: {name: id, in: path, required: true, schema: {type: integer}}
    Agent: {name: agent, in: path, required: true, schema: {type: string}}
    Source: {name: source, in: query, schema: {enum: [live, scenario]}}
    Rules: {name: rules, in: query, description: The rule set that decides `verdict`, schema: {enum: [standard, proposal], default: standard}}
  schemas:
    Error:
      type: object
      required: [error]
      properties: {error: &text {type: string}}
    Status:
      type: object
      properties:
        version: *text
        started: &moment {type: string, format: date-time}
        transport: &transport {enum: [kernel, raw-ip, udp]}
        n2: *text
        s1: *text
        base-stations: &number {type: integer}
        ues: {type: integer, description: "Those that the core remembers, registered or not"}
        sessions: *number
        emergency-sessions: *number
        faults: *number
    Reloaded:
      type: object
      properties:
        need-restart: {type: array, items: *text, description: Keys that keep their old value until a restart}
    Fault:
      type: object
      description: As in a configuration file; docs/faults.md has the keys.
      required: ["on", do]
      properties: {name: *text, "on": *text, do: *text, match: {type: object}, times: *number, cause: {type: [integer, string]}}
    ArmedFault:
      type: object
      properties:
        fault: {$ref: "#/components/schemas/Fault"}
        origin: {enum: [scenario, configuration, run-time]}
        fired: {type: integer, description: For all UEs together}
        description: *text
    Station:
      type: object
      properties:
        name: *text
        rat: &rat {enum: [nr, e-utra, n3iwf]}
        plmn: *text
        id: *number
        address: *text
        tacs: {type: array, items: *number}
        connections: *number
    UE:
      type: object
      properties:
        ue: *text
        pei: *text
        rat: *rat
        plmn: *text
        tac: *number
        authenticated: &flag {type: boolean}
        emergency-only: *flag
        connected: *flag
        sessions: *number
    Session:
      type: object
      properties:
        ue: *text
        id: *number
        rat: *rat
        dnn: *text
        emergency: *flag
        address: *text
        smf: *text
        active: {type: boolean, description: Its user plane is up}
    Event:
      type: object
      description: As in a saved trace. Which further fields it has depends on its kind.
      required: [at, kind]
      properties: {at: *number, kind: *text, ue: *text, from: *text, to: *text, message: *text, detail: *text}
    Scenario:
      type: object
      properties: {name: *text, title: *text, covers: &texts {type: array, items: *text}, tags: *texts}
    Result:
      type: object
      description: A result of report.json, and where it stands.
      required: [id, state, source]
      properties:
        id: *number
        revision: {type: integer, description: Changes whenever the rest does}
        source: {enum: [live, scenario]}
        state:
          enum: [queued, running, judged, final]
          description: There is no verdict before `judged`, and what the UE does next can change it until `final`.
        ue: *text
        driver: *text
        started: *moment
        fault: {type: string, description: The last fault that the UE met}
        scenario: *text
        title: *text
        covers: *texts
        digest: {type: string, description: Changes with anything that the scenario says}
        users-own: {type: boolean, description: Set only in the report of a command}
        verdict: &verdict {enum: ["", pass, fail, inconclusive, skipped]}
        reason: {type: string, description: Why it was skipped}
        verdicts: {type: object, properties: {standard: *verdict, proposal: *verdict}}
        outcome: {enum: ["", established, transferred, kept, replaced, lost, not-established]}
        findings:
          type: [array, "null"]
          items:
            type: object
            properties: {rule: *text, set: *text, verdict: *verdict, clause: *text, reason: *text, evidence: {type: array, items: *number}}
        measures:
          type: object
          properties:
            caller:
              type: object
              description: What the last answered call told the PSAP. A key is absent if the INVITE did not carry it.
              properties:
                identity: {type: string, description: The URI in From}
                imei: {type: string, description: From the instance in Contact}
                access: {type: string, description: "P-Access-Network-Info, which names the cell"}
                location: {type: string, description: "The PIDF-LO on one line, or else the Geolocation header"}
        network-violations: *texts
        notes: *texts
        trace:
          type: object
          description: What `corestub judge` reads
          properties: {events: {type: array, items: {$ref: "#/components/schemas/Event"}}}
    Traits:
      type: object
      required: [name]
      properties:
        name: *text
        abilities: {type: [array, "null"], items: *text}
        witness: {type: object, description: "What the driver vouches for, as in a saved trace"}
        limitations: {type: object, description: "Why the UE cannot do what any phone can, by limitation"}
        in-process: {type: boolean, description: Ignored}
        parallel: {type: boolean, description: Ignored}
        cannot-reset: {type: string, description: Why the UE keeps what it remembers between scenarios}
        cells: {type: object, description: "The only cells that the bench has: `list`, `stand-ins` and `can-weaken`"}
        advice: {type: object, description: "How the user can add an ability that the driver lacks, by ability"}
    Agent:
      type: object
      properties: {id: *text, traits: {$ref: "#/components/schemas/Traits"}}
    Command:
      type: object
      description: One with neither `start` nor `apply` stops the UE. Each cancels the one before.
      required: [number]
      properties:
        number: *number
        start: {$ref: "#/components/schemas/Bench"}
        apply:
          type: object
          properties: {do: *text, cells: &cells {type: array, items: {type: object}}, number: *text, message: *text}
    Bench:
      type: object
      properties:
        transport: *transport
        n2: *text
        s1: *text
        pcscfs: *texts
        plmns: *texts
        slices: {type: array}
        dnns: *texts
        cells: *cells
        imsi: *text
        imei: *text
        usim: *flag
        dials-out-of-coverage: *flag
    Reply:
      type: object
      required: [number]
      properties:
        number: {type: integer, description: "Of the command; with a report, of the one that started the UE"}
        error: *text
        report:
          type: object
          properties:
            kind: {enum: [failure-report, call-up, call-dropped, ims-gave-up, uplink-lost, note, spoiled]}
            message: *text
            detail: *text

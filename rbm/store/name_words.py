"""Words that stand in or beside a name without being one, and names that are everyday words too. No accents."""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# They go with the name that they stand before.
TITLES = _words("""
    mr mrs ms miss mx sir dr dra prof profa eng engr enga phd msc ing inga lic lcdo lcda arq tec tco tgo sr sra srta
    don dona doctor doctora professor profesor profesora ingeniero ingeniera licenciado licenciada senor senora mg
    mtro mtra capt jr
""")
# They join the parts of a name, and alone mean nobody.
JOINERS = _words("de del la las los y e of the and en")
# The same, unless the name gives them a capital, as in Le Minh.
PARTICLES = _words("da das do dos di du le van von der den ter bin ibn al el san santa st mac mc")
# What an expert does or where: "Night shift operator" has no part that is a person's name.
ROLES = _words("""
    expert experts exp panelist respondent participant member person engineer engineering technician technical tech
    technologist operator operators operation operations mechanic mechanical electrician electrical electric fitter
    welder supervisor manager management chief head lead leader director officer inspector planner planning analyst
    specialist consultant contractor vendor supplier manufacturer foreman coordinator assistant senior junior
    maintenance production safety quality reliability process plant site project shift night day team crew workshop
    instrumentation instrument control controller finance financial purchasing environment environmental human
    resources department area line external internal hse
    experto experta expertos panelista encuestado participante miembro persona ingenieria tecnico tecnica tecnologo
    operador operadora operario operaria operacion operaciones mecanico mecanica electricista electrico electrica
    soldador supervisora gerente gerencia jefe jefa lider directora inspectora planeador planificador analista
    especialista consultor asesor contratista proveedor fabricante capataz coordinador coordinadora auxiliar asistente
    mantenimiento produccion seguridad calidad confiabilidad proceso procesos planta obra proyecto proyectos turno
    noche dia equipo cuadrilla taller instrumentacion instrumentista finanzas compras ambiental departamento linea
    externo interno residente
""")
# In small letters, and with no other part of the name beside them, these are taken for the word.
EVERYDAY = _words("""
    an as at be by go he in is it ma me mi no oh on or se si so su to tu un up us ya yo
    art ash baker ball banks bar bell best bill black block bolt booth bridge bridges brown bush butt can case chance
    chase chip clay cole cook cooper cross dean drew early ford frank free frost gates glass gold good grant gray green
    grey guy hall hand hart hill hood hook hope house hunt jack key king lamb lane law little lock long love low major
    man mark marks marsh mason max may mills min more new north page park pat pin pool porter post power powers price
    ray read reed rich ring rod rose rush sand sharp short small snow south spring steel stone strong summer swift tan
    turner walker wall walls ward waters watt watts weeks wells west white will winter wood woods young
    alba alto amparo angel arena arenas arroyo bajo banda barra barrera barrios bello blanca blanco bravo bueno cabeza
    cadena calle calvo camara campo campos cano canas carro casa casas castillo cerda cielo clara claro concha
    consuelo cordero corona correa cortes costa cruz cuadros cuesta cuevas delgado dolores domingo duro escala
    esperanza espejo estrella flor flores franco fuente fuentes gracia grande guerra guia hierro hoyos iglesias justo
    lago leal leon lima llanos luna luz manzano mar marco marcos marin marina mas mata mayo mayor mesa mina mira molina
    molino montes mora moreno nieves norma olmo palacios palma pardo paredes parra paz pena peso pico piedra pieza
    pilar pino pinto pinzon plata plaza polo pozo prado prieto puente puerta puertas ramos real rey reyes rico rio
    rios roca rocio rojas rojo romero rosa rosario rubio rueda sala salas salvador santo santos segura sierra silva
    sol soler solo soto toro torre torres valle vega vela vera victoria vidal villa
""")

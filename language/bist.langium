grammar Bist

// Every keyword is also a good name (see tokens.ts) and line ends mean nothing, so each item has a fixed shape: it
// starts with its keyword and never ends in an optional name. Two tokens decide every choice, which keeps the parser on
// course in half-typed text. Methods and metrics are names, checked when lowering.
//
// A new item takes a rule here, an entry in its block's file under items/ and a few lines in that under lower/.

entry Spec:
    (imports+=Import | blocks+=Block)*;

Import:
    'import' file=Path;

Block:
    Cut | Lfsr | Misr | Scan | Supply | Scheme;


Cut:
    'cut' name=ID ('from' netlist=Path (',' moreNetlists+=Path)*)? ('{' items+=CutItem* '}')?;

CutItem:
    TopItem | LibraryItem | ModelItem | ClockItem | ResetItem | ConstrainItem | ModuleItem | InputsItem | OutputsItem |
    SequencesItem;

TopItem:
    'top' module=NetlistName;

LibraryItem:
    'library' files+=Path (',' files+=Path)*;

ModelItem:
    'model' module=NetlistName 'from' file=Path;

ConstrainItem:
    'constrain' constraints+=Constraint (',' constraints+=Constraint)*;

Constraint:
    signal=NetlistName '=' value=Numeral;

ModuleItem:
    'module' module=NetlistName;

InputsItem:
    'inputs' signals+=NetlistName (',' signals+=NetlistName)*;

OutputsItem:
    'outputs' signals+=NetlistName (',' signals+=NetlistName)*;

SequencesItem:
    'sequences' file=Path;

ClockItem:
    'clock' signals+=NetlistName (',' signals+=NetlistName)*;

ResetItem:
    'reset' signals+=NetlistName (',' signals+=NetlistName)* ('active' active=('low' | 'high'))?;


type Register = Lfsr | Misr;

Lfsr:
    'lfsr' name=ID ('{' items+=RegisterItem* '}')?;

Misr:
    'misr' name=ID ('{' items+=RegisterItem* '}')?;

RegisterItem:
    PolynomialItem | WidthItem | SeedItem | FormItem;

PolynomialItem:
    'polynomial' value=Polynomial;

Polynomial:
    terms+=Term ('+' terms+=Term)*;

Term:
    variable?='x' ('^' exponent=Numeral)? | constant=Numeral;

WidthItem:
    'width' value=Numeral;

SeedItem:
    'seed' value=Numeral;

FormItem:
    'form' value=('external' | 'internal');


Scan:
    'scan' name=ID 'for' cut=[Cut:ID] ('{' items+=ScanItem* '}')?;

ScanItem:
    CountItem | LengthItem | ChainItem | ExistingItem | OrderItem;

OrderItem:
    'order' value=Value;

CountItem:
    'count' value=Numeral;

LengthItem:
    'length' value=Numeral;

ChainItem:
    'chain' name=ID '=' '[' (cells+=NetlistName (',' cells+=NetlistName)*)? ']';

ExistingItem:
    {infer ExistingItem} 'existing';


Supply:
    'supply' name=ID 'for' cut=[Cut:ID] ('{' items+=SupplyItem* '}')?;

SupplyItem:
    VoltageItem | FrequencyItem | TiersItem | GridItem | BumpsItem | PowerViasItem | PlacementItem | PartitionItem |
    PlacementSeedItem | LimitItem | AssumeItem;

TiersItem:
    'tiers' value=Numeral;

GridItem:
    'grid' columns=Numeral 'by' rows=Numeral;

BumpsItem:
    'bumps' columns=Numeral 'by' rows=Numeral;

PowerViasItem:
    'power_vias' columns=Numeral 'by' rows=Numeral;

PlacementItem:
    'placement' files+=Path (',' files+=Path)*;

PartitionItem:
    'partition' file=Path;

PlacementSeedItem:
    'seed' value=Numeral;

LimitItem:
    'limit' value=Numeral unit=('V' | 'mV');

AssumeItem:
    'assume' assumptions+=Assumption (',' assumptions+=Assumption)*;

Assumption:
    constant=ID '=' value=Numeral unit=('V' | 'mV' | 'ohm' | 'mA' | 'uA' | 'ps' | 'ns' | '%')?;

VoltageItem:
    'voltage' value=Numeral unit=('V' | 'mV');

FrequencyItem:
    'frequency' value=Numeral unit=('Hz' | 'kHz' | 'MHz' | 'GHz');


Scheme:
    'bist' name=ID ('extends' parent=[Scheme:ID])? ('{' items+=SchemeItem* '}')?;

SchemeItem:
    UseCutItem | UseScanItem | UseSupplyItem | GeneratorItem | CompactorItem | PatternsItem | FaultsItem |
    StartItem | TopoffItem | AccessItem | TestPointsItem | ExtraItem | RequireItem | EmitItem;

UseCutItem:
    'cut' cut=[Cut:ID] (',' others+=SharingCut)*;

SharingCut:
    cut=[Cut:ID];

UseScanItem:
    'scan' scan=[Scan:ID];

UseSupplyItem:
    'supply' supply=[Supply:ID];

GeneratorItem:
    'generator' value=Value;

CompactorItem:
    'compactor' misr=[Misr:ID];

PatternsItem:
    'patterns' value=Numeral;

FaultsItem:
    'faults' value=Value;

StartItem:
    'start' value=('reset' | 'unknown');

AccessItem:
    'access' value=Value;

TopoffItem:
    'topoff' value=Value;

TestPointsItem:
    'testpoints' (value=Value | '[' (points+=TestPoint (',' points+=TestPoint)*)? ']');

ExtraItem:
    'extra' value=Value;

TestPoint:
    'observe' net=NetlistName | 'control' net=NetlistName '=' value=Numeral;

RequireItem:
    'require' metric=MetricName comparison=('<=' | '>=' | '<' | '>') limit=Numeral
    (percent?='%' ('of' reference=[Scheme:ID])? | milliwatts?='mW' | unit=('V' | 'mV' | 'ps' | 'ns'))?;

MetricName returns string:
    ID ('.' ID)*;

EmitItem:
    'emit' kinds+=ID (',' kinds+=ID)* ('to' folder=Path)?;


Value:
    MethodCall | Word | Quantity | FileName;

MethodCall:
    method=ID '(' (arguments+=MethodArgument (',' arguments+=MethodArgument)*)? ')';

MethodArgument:
    (parameter=ID ':')? value=Value;

/** An LFSR's name, or one of a parameter's own choices. */
Word:
    target=[Lfsr:ID];

Quantity:
    amount=Numeral percent?='%'?;

FileName:
    file=Path;

Numeral:
    text=NUMBER;

Path:
    text=STRING;

/** A signal, scan cell or module of the netlist. */
NetlistName:
    text=(ID | STRING);


hidden terminal WS: /\s+/;
hidden terminal ML_COMMENT: /\/\*[\s\S]*?\*\//;
hidden terminal SL_COMMENT: /\/\/[^\n\r]*/;

terminal ID: /[_a-zA-Z]\w*/;
// Wider than what is valid, so that `10k` is one bad number and not a number and a stray word.
terminal NUMBER returns string: /-?[0-9]\w*(\.[0-9]\w*)?/;
// A backslash escapes nothing: it is at home in Windows paths and in Verilog names.
terminal STRING: /"[^"\r\n]*"/;

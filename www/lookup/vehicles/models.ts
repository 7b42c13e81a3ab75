// The makes and models that are common on Australian roads, each with its kind of vehicle. A schedule's own words take
// a kind to a class, so this list names no class.
//
// Models are parted by commas. Case, spaces and hyphens do not matter. A model listed under two kinds is asked about. One
// that ends in * stands for every name that goes on with digits or letters, as "CBR*" does for the CBR500R.

/** A light truck is up to 4.5 tonnes fully loaded, and a heavy one is over. */
export type Kind =
  | "car"
  | "ute"
  | "van"
  | "light truck"
  | "heavy truck"
  | "motorcycle"
  | "scooter"
  | "quad bike"
  | "tractor"
  | "machine"
  | "bus"
  | "motorhome"
  | "caravan";

export type Range = Partial<Record<Kind, string>>;

/** A make's other names follow its first, after a slash. */
export const MAKES: Record<string, Range> = {
  Toyota: {
    car: `Corolla, Corolla Cross, Camry, Aurion, Avalon, Yaris, Yaris Cross, Echo, Starlet, Prius, RAV4, Kluger, Prado,
      LandCruiser Prado, LandCruiser, LandCruiser 100, LandCruiser 200, LandCruiser 300, Fortuner, C-HR, FJ Cruiser, Tarago,
      Estima, Alphard, Granvia, Rukus, 86, GR86, Supra, Celica, MR2, Cressida, Corona, Crown, bZ4X, Avensis, 4Runner`,
    ute: "HiLux, Tundra, LandCruiser, LandCruiser 79, LandCruiser 70",
    van: "HiAce, TownAce, LiteAce",
    "light truck": "Dyna",
    "heavy truck": "Dyna",
    bus: "Coaster, HiAce Commuter",
  },
  Mazda: {
    car: `2, 3, 6, 121, 323, 626, CX-3, CX-30, CX-5, CX-60, CX-7, CX-70, CX-8, CX-80, CX-9, CX-90, MX-5, MX-30, RX-7, RX-8,
      Tribute, MPV`,
    ute: "BT-50, Bravo, B2600",
    van: "E2000",
  },
  Ford: {
    car: `Falcon, Fairmont, Fairlane, Territory, Focus, Fiesta, Festiva, Laser, Mondeo, Mustang, Mach-E, Escape, Kuga,
      Everest, Endura, Explorer, Puma, EcoSport, Cortina, Escort, Telstar, Tourneo`,
    ute: "Ranger, Raptor, Wildtrak, Courier, Falcon ute, F-150, F-100, F-250",
    van: "Transit, Transit Custom, Econovan",
    "heavy truck": "F-250, Louisville",
  },
  "Holden/HSV": {
    car: `Commodore, Calais, Berlina, Statesman, Caprice, Monaro, Kingswood, Torana, Astra, Barina, Cruze, Captiva, Trax,
      Equinox, Acadia, Trailblazer, Colorado 7, Vectra, Viva, Epica, Malibu, Spark, Jackaroo, Clubsport`,
    ute: "Colorado, Rodeo, Maloo, Crewman, Commodore ute, One Tonner",
    van: "Combo",
  },
  Hyundai: {
    car: `i20, i30, i40, i45, ix35, Getz, Accent, Excel, Elantra, Sonata, Veloster, Venue, Kona, Tucson, Santa Fe, Palisade,
      Ioniq*, Inster, iMax, Staria, Terracan`,
    van: "iLoad, Staria Load",
    "heavy truck": "Mighty, Pavise",
  },
  Kia: {
    car: `Picanto, Rio, Cerato, K4, Optima, Stinger, Stonic, Seltos, Sportage, Sorento, Carnival, Soul, Niro, Rondo, EV3,
      EV5, EV6, EV9`,
    ute: "Tasman",
    van: "Pregio",
  },
  "Mitsubishi/Mitsi": {
    car: "Lancer, Magna, Verada, 380, Mirage, Colt, ASX, Eclipse Cross, Outlander, Pajero, Pajero Sport, Challenger, Delica",
    ute: "Triton",
    van: "Express, L300",
  },
  "Nissan/Datsun": {
    car: `Micra, Pulsar, Tiida, Almera, Altima, Maxima, Juke, Qashqai, Dualis, X-Trail, Murano, Pathfinder, Patrol, Leaf,
      Ariya, Skyline, GT-R, Silvia, 350Z, 370Z, Elgrand`,
    ute: "Navara, Patrol ute",
    van: "Urvan",
    bus: "Civilian",
  },
  Subaru: {
    car: "Impreza, WRX, Liberty, Outback, Forester, XV, Crosstrek, BRZ, Levorg, Solterra, Tribeca",
    ute: "Brumby",
  },
  Honda: {
    car: "Jazz, City, Civic, Accord, CR-V, HR-V, ZR-V, Odyssey, Integra, Prelude",
    motorcycle:
      "CB*, CBR*, CRF*, CMX*, CT110, VFR*, XR*, Rebel, Gold Wing, Africa Twin, Fireblade, Grom, Monkey, Super Cub",
    scooter: "PCX*, Forza, Dio",
    "quad bike": "TRX*",
  },
  Suzuki: {
    car: "Swift, Baleno, Ignis, Alto, Celerio, Jimny, Vitara, Grand Vitara, S-Cross, SX4, Fronx, Liana",
    van: "APV, Carry",
    motorcycle: "GSX*, DR*, SV650, V-Strom, Hayabusa, Boulevard, Bandit",
    scooter: "Burgman, Address",
    "quad bike": "KingQuad",
  },
  "Volkswagen/VW": {
    car: "Golf, Polo, Jetta, Passat, Arteon, Beetle, T-Cross, T-Roc, Tiguan, Touareg, Multivan, Caravelle, ID.4, ID.5, ID. Buzz, Kombi",
    ute: "Amarok",
    van: "Caddy, Transporter, Crafter, Kombi",
    motorhome: "California, Kombi",
  },
  Isuzu: {
    car: "MU-X",
    ute: "D-Max",
    "light truck": "NLR*, NNR*, NPR*, N Series",
    "heavy truck": "NNR*, NPR*, NQR*, N Series, FRR*, FSR*, FTR*, FVR*, FVZ*, F Series, Giga",
  },
  "Mercedes-Benz/Mercedes/Merc/Benz": {
    car: `A-Class, B-Class, C-Class, E-Class, S-Class, G-Class, V-Class, A180, A200, A250, C180, C200, C250, C300, C63, E200,
      E300, CLA*, CLK*, GLA*, GLB*, GLC*, GLE*, GLS*, ML*, EQA*, EQB*, EQE*, AMG`,
    ute: "X-Class",
    van: "Vito, Sprinter",
    "heavy truck": "Actros, Atego, Arocs, Econic",
  },
  BMW: {
    car: `1 Series, 2 Series, 3 Series, 4 Series, 5 Series, 7 Series, 118i, 320i, 330i, 520i, X1, X2, X3, X4, X5, X6, X7, M2,
      M3, M4, M5, Z4, i3, i4, iX*`,
    motorcycle: "GS, R1200*, R1250*, R1300*, S1000*, F750*, F800*, F850*, G310*",
  },
  Audi: { car: "A1, A3, A4, A5, A6, Q2, Q3, Q5, Q7, Q8, S3, RS3, TT, e-tron" },
  Tesla: { car: "Model 3, Model Y, Model S, Model X" },
  BYD: { car: "Atto*, Dolphin, Seal, Sealion*", ute: "Shark" },
  MG: { car: "3, 4, 5, ZS, ZST, HS, Cyberster", ute: "U9" },
  "GWM/Great Wall": { car: "Ora, Tank 300, Tank 500", ute: "Cannon, Steed, V240" },
  Haval: { car: "Jolion, H2, H6, H9" },
  Chery: { car: "Tiggo*, Omoda*" },
  LDV: { car: "D90, Mifa", ute: "T60, Terron", van: "G10, V80, Deliver 7, Deliver 9" },
  Lexus: { car: "IS250, IS300, ES300*, NX*, RX350, RX450*, UX*, LX*, LBX" },
  "Land Rover": { car: "Defender, Discovery, Freelander, Range Rover, Evoque, Velar" },
  Jeep: { car: "Wrangler, Cherokee, Grand Cherokee, Compass, Patriot, Renegade", ute: "Gladiator" },
  Ram: { ute: "1500, 2500", "heavy truck": "2500, 3500" },
  "Chevrolet/Chevy/Chev": { car: "Camaro, Corvette", ute: "Silverado" },
  Volvo: { car: "XC40, XC60, XC90, S60, V40, V60, EX30, C40", "heavy truck": "FH*, FM*, FE, FL" },
  Skoda: { car: "Fabia, Scala, Octavia, Superb, Kamiq, Karoq, Kodiaq, Enyaq" },
  Renault: { car: "Clio, Megane, Captur, Arkana, Koleos, Duster", van: "Kangoo, Trafic, Master" },
  Peugeot: { car: "206, 207, 208, 307, 308, 2008, 3008, 5008", van: "Partner, Expert, Boxer" },
  "Citroen/Citroën": { car: "C3, C4, C5", van: "Berlingo" },
  Fiat: { car: "500, Punto, Abarth", van: "Ducato, Scudo, Doblo", motorhome: "Ducato" },
  "SsangYong/KGM": { car: "Korando, Rexton", ute: "Musso" },
  Mahindra: { car: "Scorpio, XUV*", ute: "Pik-Up", tractor: "" },
  Mini: { car: "Cooper, Countryman, Clubman" },
  Porsche: { car: "911, Boxster, Cayman, Cayenne, Macan, Taycan" },
  Jaguar: { car: "F-Pace, E-Pace, XE, XF" },
  Chrysler: { car: "300, Valiant, Voyager" },
  Daihatsu: { car: "Charade, Sirion, Terios" },
  Polestar: { car: "" },
  Cupra: { car: "Formentor, Leon" },
  Genesis: { car: "" },
  Geely: { car: "EX5" },
  Zeekr: { car: "" },
  "Alfa Romeo/Alfa": { car: "Giulia, Giulietta, Stelvio" },
  Saab: { car: "" },
  Ferrari: { car: "" },
  Maserati: { car: "" },

  Yamaha: {
    motorcycle: "MT*, YZF*, R1, R3, R6, R7, R15, WR*, XSR*, XT*, Tenere, Tracer, V-Star, Virago",
    scooter: "NMAX, XMAX, TMAX",
    "quad bike": "Grizzly, Kodiak",
  },
  Kawasaki: {
    motorcycle: "Ninja, ZX*, Z400, Z650, Z900, KLR*, KLX*, Versys, Vulcan",
    "quad bike": "Mule, Brute Force",
  },
  "Harley-Davidson/Harley": {
    motorcycle:
      "Sportster, Softail, Fat Boy, Fat Bob, Street Bob, Street Glide, Road Glide, Road King, Breakout, Low Rider",
  },
  Ducati: { motorcycle: "Monster, Panigale, Multistrada, Scrambler, Diavel" },
  Triumph: { motorcycle: "Bonneville, Street Triple, Speed Triple, Tiger, Trident, Thruxton" },
  KTM: { motorcycle: "Duke, EXC*" },
  "Royal Enfield/Enfield": { motorcycle: "Himalayan, Interceptor, Meteor, Bullet" },
  Aprilia: { motorcycle: "Tuono, RSV4" },
  "Indian Motorcycle/Indian": { motorcycle: "Scout, Chief" },
  Husqvarna: { motorcycle: "Svartpilen, Norden" },
  "Moto Guzzi": { motorcycle: "" },
  CFMoto: { motorcycle: "", "quad bike": "CForce, UForce" },
  Vespa: { scooter: "Primavera" },
  Piaggio: { scooter: "" },
  Kymco: { scooter: "" },
  Polaris: { "quad bike": "Sportsman" },

  Hino: { "light truck": "300, Dutro", "heavy truck": "300, Dutro, 500, 700", bus: "Poncho" },
  "Fuso/Mitsubishi Fuso": { "light truck": "Canter", "heavy truck": "Canter, Fighter, Shogun", bus: "Rosa" },
  Iveco: { van: "Daily", "heavy truck": "Daily, Eurocargo, Acco, Stralis, S-Way" },
  Kenworth: { "heavy truck": "T410, T610, T659, T909, K200, K220" },
  Mack: { "heavy truck": "Super-Liner, Anthem, Granite" },
  Scania: { "heavy truck": "" },
  "Western Star": { "heavy truck": "" },
  Freightliner: { "heavy truck": "Cascadia, Argosy, Coronado" },
  DAF: { "heavy truck": "" },
  "UD Trucks/UD": { "heavy truck": "Quon, Croner, Condor" },
  MAN: { "heavy truck": "TGX, TGS, TGM" },

  "John Deere/Deere": { tractor: "", "quad bike": "Gator" },
  Kubota: { tractor: "" },
  "Massey Ferguson/Massey/Fergie": { tractor: "" },
  "New Holland": { tractor: "" },
  "Case IH": { tractor: "Farmall, Maxxum, Magnum" },
  Fendt: { tractor: "" },
  "Deutz-Fahr/Deutz": { tractor: "" },
  Claas: { tractor: "" },
  Kioti: { tractor: "" },
  Chamberlain: { tractor: "" },
  Caterpillar: { machine: "" },
  Komatsu: { machine: "" },
  Bobcat: { machine: "" },
  JCB: { machine: "", tractor: "Fastrac" },

  Winnebago: { motorhome: "" },
  Avida: { motorhome: "" },
  Jayco: { caravan: "Starcraft, Silverline", motorhome: "Conquest" },
};

declare module "bloom-filters";
declare module "streamsearch";
declare module "tlhunter-sorted-set";

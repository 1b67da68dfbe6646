declare module "bloom-filters";

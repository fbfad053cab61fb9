// The last step of `npm run build`: it lets the notebooks of a checkout import the package by name.
import { linkPackage } from "./link";
import { BUNDLED_NOTEBOOKS } from "./location";

linkPackage(BUNDLED_NOTEBOOKS);

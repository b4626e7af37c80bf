// The one list of differences from the release. docs/upgrading.md tells users of each.
export const ALLOWED = [];

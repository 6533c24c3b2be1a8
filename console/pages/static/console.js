// Pages are rendered by the daemon. The scripts post forms to the API, and keep what is marked `data-live` up to date.
import "./dialogs.js";
import "./fields.js";
import "./forms.js";
import "./live.js";
import "./previews.js";

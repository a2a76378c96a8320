import { describePeerMarkets } from "../support/peer-reference.js";

describePeerMarkets(false);

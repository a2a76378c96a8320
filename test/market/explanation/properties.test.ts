import { describeAccountProperties } from "../../support/account-properties.js";

describeAccountProperties(1);

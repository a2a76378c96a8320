function mpc = network
% Written by gridcone.

mpc.version = '2';
mpc.name = 'four';
mpc.baseMVA = 100;

%	BUS_I	BUS_TYPE	PD	QD	GS	BS	BUS_AREA	VM	VA	BASE_KV	ZONE	VMAX	VMIN
mpc.bus = [
	1	3	0	0	0	0	1	1	0	230	1	1.1	0.9;
	2	1	90	30	0	5	2	1	0	230	1	1.1	0.9;
	7	2	60	10	0	0	1	1	0	115	3	1.05	0.95;
	9	1	20	0	1	0	1	1	0	0	1	1.1	0.9;
];

%	GEN_BUS	PG	QG	QMAX	QMIN	VG	MBASE	GEN_STATUS	PMAX	PMIN	PC1	PC2	QC1MIN	QC1MAX	QC2MIN	QC2MAX	RAMP_AGC	RAMP_10	RAMP_30	RAMP_Q	APF
mpc.gen = [
	1	100	0	80	-80	1.02	100	1	200	10	0	0	0	0	0	0	0	30	0	0	0;
	7	70	0	Inf	-Inf	1	100	1	150	0	0	0	0	0	0	0	0	0	0	0	0;
	9	0	0	Inf	-Inf	1	100	0	10	0	0	0	0	0	0	0	0	0	0	0	0;
];

%	F_BUS	T_BUS	BR_R	BR_X	BR_B	RATE_A	RATE_B	RATE_C	TAP	SHIFT	BR_STATUS	ANGMIN	ANGMAX
mpc.branch = [
	1	2	0.01	0.1	0.02	70	80	90	0	0	1	-360	360;
	2	7	0.005	0.08	0	0	0	0	1.02	1	1	-30	30;
	1	7	0.02	0.2	0	120	0	0	0	0	1	-360	360;
	7	9	0.01	0.05	0	0	0	0	0	0	1	-360	360;
	2	9	0	0.3	0	0	0	0	0	0	0	-360	360;
];

%	MODEL	STARTUP	SHUTDOWN	NCOST	COST1	COST2	COST3	COST4	COST5	COST6
mpc.gencost = [
	2	500	20	3	0.01	20	100	0	0	0;
	1	0	0	3	0	0	50	1900	150	6400;
	2	0	0	2	90	0	0	0	0	0;
];

%	F_BUS	T_BUS	BR_STATUS	PF	PT	QF	QT	VF	VT	PMIN	PMAX	QMINF	QMAXF	QMINT	QMAXT	LOSS0	LOSS1
mpc.dcline = [
	1	9	1	5	4.95	0	0	1	1	0	10	-2	2	0	0	0	0.01;
];

mpc.bus_name = {
	'North, "old"';
	'Sør';
	'';
	'';
};

mpc.gen_name = {
	'coal';
	'gas';
	'';
};

mpc.branch_name = {
	'A';
	'';
	'';
	'';
	'';
};

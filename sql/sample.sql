-- The built-in sample: 48,842 rows of sex, race, income and weekly hours, expanded from 60 counts.
-- The counts come from the Adult data set, train and test: Barry Becker and Ronny Kohavi (1996),
-- UCI Machine Learning Repository, CC BY 4.0.
CREATE TABLE adult AS
WITH counts(sex, race, income, people_by_hours) AS (VALUES
    ('Female', 'Amer-Indian-Eskimo', '<=50K', [40, 120, 10]),
    ('Female', 'Amer-Indian-Eskimo', '>50K', [2, 8, 5]),
    ('Female', 'Asian-Pac-Islander', '<=50K', [105, 296, 47]),
    ('Female', 'Asian-Pac-Islander', '>50K', [8, 47, 14]),
    ('Female', 'Black', '<=50K', [484, 1552, 140]),
    ('Female', 'Black', '>50K', [5, 97, 30]),
    ('Female', 'Other', '<=50K', [45, 88, 11]),
    ('Female', 'Other', '>50K', [1, 7, 3]),
    ('Female', 'White', '<=50K', [3483, 6851, 1151]),
    ('Female', 'White', '>50K', [258, 904, 380]),
    ('Male', 'Amer-Indian-Eskimo', '<=50K', [31, 162, 52]),
    ('Male', 'Amer-Indian-Eskimo', '>50K', [2, 23, 15]),
    ('Male', 'Asian-Pac-Islander', '<=50K', [137, 422, 103]),
    ('Male', 'Asian-Pac-Islander', '>50K', [5, 225, 110]),
    ('Male', 'Black', '<=50K', [313, 1381, 249]),
    ('Male', 'Black', '>50K', [11, 294, 129]),
    ('Male', 'Other', '<=50K', [28, 152, 32]),
    ('Male', 'Other', '>50K', [2, 26, 11]),
    ('Male', 'White', '<=50K', [3149, 12067, 4454]),
    ('Male', 'White', '>50K', [286, 5024, 3755])
), cells AS (
    SELECT sex, race, income, unnest(['under 35', '35 to 45', 'over 45']) AS hours, unnest(people_by_hours) AS people
    FROM counts
)
SELECT sex, race, income, hours
FROM (SELECT *, unnest(range(people)) AS person FROM cells)
-- A fixed shuffle, so that a chunk of consecutive rows is a fair mix. Unlike hash(), md5 never changes.
ORDER BY md5_number(concat_ws('|', sex, race, income, hours, person));
